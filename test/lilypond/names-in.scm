;; Prints, for each file in $FILES, the names that it defines and those that it uses, as Guile's own expander finds them.
(use-modules (language tree-il) (srfi srfi-1))

(define (forms-of file)
  (call-with-input-file file (lambda (port) (unfold eof-object? identity (lambda (_) (read port)) (read port)))))

(define (names-defined form)
  (case (car form)
    ((define) (list (if (pair? (cadr form)) (caadr form) (cadr form))))
    ((define-record-type) (cons* (caaddr form) (cadddr form) (append-map cdr (cddddr form))))
    (else '())))

(define (names-used form)
  (define (add tree found)
    (cond ((toplevel-ref? tree) (cons (toplevel-ref-name tree) found))
          ((toplevel-set? tree) (cons (toplevel-set-name tree) found))
          (else found)))
  (if (memq (car form) '(define-record-type use-modules))
      '()
      (save-module-excursion
       (lambda ()
         (set-current-module (make-module 0 (list (resolve-module '(lily)))))
         (tree-il-fold add (lambda (tree found) found) '() (macroexpand form))))))

(define (line names) (display (string-join (map symbol->string (delete-duplicates names)))) (newline))

(for-each (lambda (file)
            (let ((used (append-map names-used (forms-of file))))
              (line (append-map names-defined (forms-of file)))
              (line used)))
          (string-split (getenv "FILES") #\:))
