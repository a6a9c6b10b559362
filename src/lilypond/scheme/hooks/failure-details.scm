;; Wraps the end of parsing and the running of Ghostscript, to report what mkly needs to explain a failure.
;; It acts only once the run has failed, and changes no result.
;; Needs: base compatibility

;; Emits the score's variables and all markup commands, from which mkly suggests a fix for a mistyped \command.
(define (emit-commands!)
  (define (names-in module) (module-map (lambda (name _) (symbol->string name)) module))
  (define (markup-command? name) (and (string-suffix? "-markup" name) (not (string-prefix? "make-" name))))
  (define (without-suffix name) (string-drop-right name (string-length "-markup")))
  (let* ((own-names (names-in (current-module)))
         (markup-commands (filter markup-command? (append (names-in lily) own-names))))
    (apply emit! "commands" (append (map without-suffix markup-commands) own-names))))

(wrap! 'ly:parser-has-error?
       (lambda (has-error? . parser)
         (let ((failed? (apply has-error? parser)))
           (if (and failed? (null? parser) (called-by-init?)) (false-if-exception (emit-commands!)))
           failed?)))

;; LilyPond discards Ghostscript's output. After a failure, this runs it again to capture the reason.
(wrap! 'ly:spawn
       (lambda (spawn program . arguments)
         (let ((status (apply spawn program arguments))
               (file (string-append (config "tempDir") "/ghostscript")))
           (if (and (not (eqv? status 0)) (member "-dNOSAFER" arguments))
               (begin (apply spawn program (string-append "-sstdout=" file) arguments)
                      (emit! "ghostscript" file)))
           status)))
