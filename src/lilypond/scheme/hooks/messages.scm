;; Replaces where LilyPond's log and a score's own messages go, so that mkly hears all of them.
;; Nothing is lost: mkly prints the messages, and writes the log file that was asked for.
;; Needs: base

(add-hook! on-config
           (lambda ()
             (for-each (lambda (phrase) (emit! "phrase" phrase (gettext phrase))) (config "phrases"))))

(wrap! 'ly:stderr-redirect
       (lambda (redirect file . mode)
         (if (string? file) (emit! "log" (absolute file)))))

;; The log level that hides LilyPond's chatter must not hide the score's own messages.
(define (print-message . message)
  (display (apply format #f message)))

(add-hook! on-score
           (lambda ()
             (module-define! (current-module) 'ly:progress print-message)
             (module-define! (current-module) 'ly:message (lambda message (apply print-message message) (newline)))))
