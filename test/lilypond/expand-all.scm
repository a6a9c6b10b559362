;; Expands every form of each file in $FILES without running it, and prints a line for each form that is malformed.
(define guile-1? (string-prefix? "1." (version)))

;; Guile 1.8 checks syntax only as it runs code, but it comes with a separate expander.
(define expand-form
  (if guile-1? (module-ref (resolve-module '(ice-9 syncase)) 'sc-expand) macroexpand))

(define (check-form file form)
  (catch #t
         (lambda () (expand-form form))
         (lambda why (simple-format #t "~a: ~s\n" file why))))

(define (check-file file)
  (call-with-input-file file
    (lambda (port)
      (let loop ((form (read port)))
        (if (not (eof-object? form))
            (begin (check-form file form) (loop (read port))))))))

;; As for the hooks, the module sees LilyPond's macros.
(let ((module (make-module 0 (list (resolve-module '(lily)) (resolve-interface '(srfi srfi-9))))))
  (save-module-excursion
   (lambda ()
     (set-current-module module)
     (for-each check-file (string-split (getenv "FILES") #\:)))))
