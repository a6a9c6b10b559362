;; Loads hooks so that each procedure is macro-expanded only when it is first called. It replaces nothing in LilyPond.
;; Expanding them all would add a tenth to the time of a short score, and most scores call only half of them.
;; Gives: load-errors is-required?

(define hooks-module (current-module))

;; Guile takes a module with no interface for one not yet loaded, and looks for its file at each name that it expands.
(set-module-public-interface! hooks-module (make-module))

;; A stub that evaluates the lambda `expression` on its first call. If it has a `name`, it then replaces itself there.
(define (lazily expression name)
  (let ((promise (delay (eval expression hooks-module))))
    (lambda arguments
      (if name (variable-set! (module-variable hooks-module name) (force promise)))
      (apply (force promise) arguments))))

;; Evaluates a top-level form. It handles quote, lambda, if, define and calls itself, to avoid the slow expander. Other
;; macros go to `eval`.
(define (load-lazily form)
  (cond ((symbol? form) (module-ref hooks-module form))
        ((not (pair? form)) form)
        ((eq? (car form) 'quote) (cadr form))
        ((eq? (car form) 'lambda) (lazily form #f))
        ((eq? (car form) 'if)
         (cond ((load-lazily (cadr form)) (load-lazily (caddr form)))
               ((pair? (cdddr form)) (load-lazily (cadddr form)))
               (else #f)))
        ((not (eq? (car form) 'define))
         (let ((head (module-ref hooks-module (car form))))
           (if (macro? head) (eval form hooks-module) (apply head (map load-lazily (cdr form))))))
        ((pair? (cadr form))
         (let ((name (caadr form))
               (parameters (cdadr form))
               (body (cddr form)))
           (module-define! hooks-module name (lazily (cons* 'lambda parameters body) name))))
        (else (module-define! hooks-module (cadr form) (load-lazily (caddr form))))))

;; A form that fails is skipped. base.scm reports the errors to mkly.
(define (load-if-possible form)
  (catch #t
         (lambda () (load-lazily form))
         (lambda why (set! load-errors (cons why load-errors)))))

(define load-errors '())

;; True while a form is loaded that the result depends on. Its error is not caught, and ends LilyPond.
(define is-required? #f)

(define (load-required form)
  (set! is-required? #t)
  (load-lazily form)
  (set! is-required? #f))
