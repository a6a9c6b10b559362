;; Loads hooks so that each procedure is expanded only when it is first called. It replaces nothing in LilyPond.
;; Expanding them all takes a tenth of the time of a short score, and most scores call half of them.
;; Gives: load-errors

(define hooks-module (current-module))

(define (lazily expression name)
  (let ((promise (delay (eval expression hooks-module))))
    (lambda arguments
      (if name (variable-set! (module-variable hooks-module name) (force promise)))
      (apply (force promise) arguments))))

;; Evaluates a form at the top level. Only what holds a macro needs the expander, which is the slow part.
(define (load-lazily form)
  (cond ((symbol? form) (module-ref hooks-module form))
        ((not (pair? form)) form)
        ((eq? (car form) 'quote) (cadr form))
        ((eq? (car form) 'lambda) (lazily form #f))
        ((eq? (car form) 'if) (load-lazily (list-ref (append form '(#f)) (if (load-lazily (cadr form)) 2 3))))
        ((not (eq? (car form) 'define))
         (let ((head (module-ref hooks-module (car form))))
           (if (macro? head) (eval form hooks-module) (apply head (map load-lazily (cdr form))))))
        ((pair? (cadr form))
         (module-define! hooks-module (caadr form) (lazily (cons* 'lambda (cdadr form) (cddr form)) (caadr form))))
        (else (module-define! hooks-module (cadr form) (load-lazily (caddr form))))))

(define (load-if-possible form)
  (catch #t
         (lambda () (load-lazily form))
         (lambda why (set! load-errors (cons why load-errors)))))

(define load-errors '())
