;; Keeps LilyPond's log and a score's own messages on the streams that mkly reads.
;; Nothing is lost: mkly prints the messages, and writes any log file that was requested.
;; Needs: base
;; Gives: with-log-hidden

(add-hook! on-config
           (lambda ()
             (for-each (lambda (phrase) (emit! "phrase" phrase (gettext phrase))) (config "phrases"))))

(wrap! 'ly:stderr-redirect
       (lambda (redirect file . mode)
         (if (string? file) (emit! "log" (absolute file)))))

;; The log level that hides LilyPond's progress messages must not hide the score's own.
(define (print-message . message)
  (display (apply format #f message)))

(add-hook! on-score
           (lambda ()
             (module-define! (current-module) 'ly:progress print-message)
             (module-define! (current-module) 'ly:message (lambda message (apply print-message message) (newline)))))

;; For work on music that is not on the page. read-log.ts drops what LilyPond logs between these markers.
(define (with-log-hidden thunk)
  (define (mark text)
    (format (current-error-port) "\nmkly: ~a\n" text)
    (force-output (current-error-port)))
  (dynamic-wind (lambda () (mark "hidden")) thunk (lambda () (mark "end of hidden"))))
