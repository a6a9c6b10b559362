;; Lets a feature go on working on a score after mkly has been told that the score is done: see follow-up.ts.
;; This is safe because LilyPond has written all its files by then, and mkly ignores whatever is logged later.
;; The engine defines `token`, which starts a message to mkly.
;; Needs: base compatibility garbage-collector
;; Gives: follow-up

;; Its procedures are called with a folder. mkly reads the files that they write there.
(define follow-up (make-hook 1))

;; Saved now, since a score may replace the current ports.
(define standard-ports (list (current-output-port) (current-error-port)))

(define (report-score-done!)
  ;; LilyPond would do this after init.ly, which is too late for its warnings.
  (ly:check-expected-warnings)
  (close-port event-port)
  (set! event-port (%make-void-port "w"))
  (flush-all-ports)
  (for-each (lambda (port)
              (display (string-append token "following-up\n") port)
              (force-output port))
            standard-ports))

(define (run-follow-up folder)
  (mkdir folder)
  (ly:set-option 'warning-as-error #f)
  (resume-collector-if! #f)
  (in-folder folder (lambda () (run-hook follow-up folder))))

;; init.ly ends with this call, unless there was an error.
(wrap! 'ly:parser-clear-error
       (lambda (clear . parser)
         (apply clear parser)
         (if (and (null? parser) (called-by-init?))
             (begin
               (report-score-done!)
               ;; An error may leave LilyPond unfit for another score.
               (catch #t
                      (lambda () (run-follow-up (config "followUpDir")))
                      (lambda _ (flush-all-ports) (primitive-_exit 1)))))))
