;; Replaces the start of gs for each conversion by a fork of a Ghostscript that has started already.
;; This is safe because it is the library of that very gs, and any other call or any failure goes to the real one.

(use-modules (ice-9 popen) (ice-9 rdelim) (ice-9 regex) (rnrs bytevectors) (system foreign))

;; It fails where gs is not a thin shell over libgs, as in upstream's binaries.
(define (warm-ghostscript!)
  (let* ((arguments (gs-cmd-args #f #f))
         (ldd (open-input-pipe "ldd \"$(command -v gs)\" 2>/dev/null"))
         (linked (string-match "=> (/[^ ]*/libgs\\.so[.0-9]*) " (read-delimited "" ldd))))
    (close-pipe ldd)
    ((c-function "dlopen" '* '* int) (string->pointer (match:substring linked 1)) #x101) ; lazy, global
    (let* ((handle (bytevector->pointer (make-bytevector (sizeof '*))))
           (words (map string->pointer arguments))
           (argv (make-c-struct (map (const '*) words) words)))
      ((c-function "gsapi_new_instance" int '* '*) handle %null-pointer)
      (let ((gs (dereference-pointer handle))
            (run (c-function "gsapi_run_string" int '* '* int '*))
            (finish (c-function "gsapi_exit" int '*)))
        (define (converted? code)
          ((in-fork (lambda () (and (zero? (run gs (string->pointer code) 0 handle)) (zero? (finish gs)))))))
        (when (zero? ((c-function "gsapi_init_with_args" int '* int '*) gs (length words) argv))
          (wrap! 'ly:gs-cli
                 (lambda (spawn wanted code)
                   (unless (and (equal? wanted arguments) (converted? code))
                     (spawn wanted code)))))))))
