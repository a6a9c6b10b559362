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

(wrap! 'suggest-convert-ly-message
       (lambda (suggest version)
         (if (and (list? version) (lilypond-version-outdated? version (ly:version)))
             (note! "outdated" (string-join (map number->string (take (append version '(0)) 3)) ".")))
         (suggest version)))

;; A newer patch level of the same stable series has the same syntax. mkly warns of it.
(wrap! 'parse-and-check-version
       (lambda (check text)
         (let ((series (format #f "~a.~a." (car (ly:version)) (cadr (ly:version)))))
           (if (and (even? (cadr (ly:version)))
                    (string-prefix? series text)
                    (> (or (string->number (substring text (string-length series))) 0) (caddr (ly:version))))
               (begin (note! "newer-patch" text) (check (lilypond-version)))
               (check text)))))
