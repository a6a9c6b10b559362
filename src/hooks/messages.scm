;; Replaces where LilyPond's log and a score's own messages go, so that mkly hears all of them.
;; Nothing is lost: mkly prints the messages, and writes the log file that was asked for.

(add-hook! on-briefing
           (lambda ()
             (for-each (lambda (phrase) (note! "phrase" phrase (gettext phrase))) (briefed "phrases"))))

(wrap! 'ly:stderr-redirect
       (lambda (redirect file . mode)
         (if (string? file) (note! "log" (absolute file)))))

;; The log level that hides LilyPond's chatter must not hide the score's own messages.
(define (print . message)
  (display (apply format #f message)))

(add-hook! on-score
           (lambda ()
             (module-define! (current-module) 'ly:progress print)
             (module-define! (current-module) 'ly:message (lambda message (apply print message) (newline)))))

;; After an error, mkly needs the names that a backslash could have led to: the score's own, and the markup commands.
(define (note-commands!)
  (let* ((names (lambda (module) (module-map (lambda (name _) (symbol->string name)) module)))
         (markup (filter (lambda (name) (and (string-suffix? "-markup" name) (not (string-prefix? "make-" name))))
                         (append (names lily) (names (current-module))))))
    (apply note! "commands" (append (map (lambda (name) (string-drop-right name 7)) markup) (names (current-module))))))

(wrap! 'ly:parser-has-error?
       (lambda (has-error? . parser)
         (let ((failed? (apply has-error? parser)))
           (if (and failed? (null? parser)) (false-if-exception (note-commands!)))
           failed?)))

;; LilyPond drops what Ghostscript prints. After a failure, it is run once more to hear the reason.
(wrap! 'ly:spawn
       (lambda (spawn program . arguments)
         (let ((status (apply spawn program arguments))
               (file (string-append (briefed "tempDir") "/ghostscript")))
           (if (and (not (eqv? status 0)) (member "-dNOSAFER" arguments))
               (begin (apply spawn program (string-append "-sstdout=" file) arguments)
                      (note! "ghostscript" file)))
           status)))

;; A newer patch level of the same stable series has the same syntax. mkly warns of it.
(wrap! 'parse-and-check-version
       (lambda (check text)
         (let ((series (format #f "~a.~a." (car (ly:version)) (cadr (ly:version)))))
           (if (and (even? (cadr (ly:version)))
                    (string-prefix? series text)
                    (> (or (string->number (substring text (string-length series))) 0) (caddr (ly:version))))
               (begin (note! "newer-patch" text) (check (lilypond-version)))
               (check text)))))
