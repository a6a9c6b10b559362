;; Writes data as JSON. It replaces nothing in LilyPond.
;; Needs: compatibility
;; Gives: json-object write-json write-json-file

;; Marks an alist as an object. Any other list is an array.
(define (json-object . fields) (vector fields))

(define (write-json-string text port)
  (write-char #\" port)
  (string-for-each (lambda (char)
                     (if (memv char '(#\" #\\)) (write-char #\\ port))
                     (write-char (if (char<? char #\space) #\space char) port))
                   text)
  (write-char #\" port))

(define (write-separated items write-item port)
  (if (pair? items)
      (begin (write-item (car items))
             (for-each (lambda (item) (write-char #\, port) (write-item item)) (cdr items)))))

(define (write-json datum port)
  (define (write-field field)
    (write-json (car field) port)
    (write-char #\: port)
    (write-json (cdr field) port))
  (cond ((number? datum) (display (if (integer? datum) datum (exact->inexact datum)) port))
        ((string? datum) (write-json-string datum port))
        ((symbol? datum) (write-json-string (symbol->string datum) port))
        ((boolean? datum) (display (if datum "true" "false") port))
        ((vector? datum)
         (write-char #\{ port)
         (write-separated (vector-ref datum 0) write-field port)
         (write-char #\} port))
        (else (write-char #\[ port)
              (write-separated datum (lambda (item) (write-json item port)) port)
              (write-char #\] port))))

(define (write-json-file file datum)
  (let ((port (open-utf8 file "w")))
    (write-json datum port)
    (close-port port)))
