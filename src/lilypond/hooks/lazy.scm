;; Loads hooks so that each procedure is expanded only when it is first called. It replaces nothing in LilyPond.
;; Expanding them all takes a tenth of the time of a short score, and most scores call half of them.

(define here (current-module))

(define (lazily expression)
  (let ((promise (delay (eval expression here))))
    (lambda arguments (apply (force promise) arguments))))

(define (load-lazily form)
  (let ((end (last form)))
    (cond ((and (eq? (car form) 'define) (pair? (cadr form)))
           (module-define! here (caadr form) (lazily `(lambda ,(cdadr form) ,@(cddr form)))))
          ((and (pair? end) (eq? (car end) 'lambda))
           (eval `(,@(drop-right form 1) ',(lazily end)) here))
          (else (eval form here)))))
