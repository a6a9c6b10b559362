;; What the other hooks share. This file replaces nothing in LilyPond.
;; All the hooks are loaded into a module that no score can see, and must run in Guile 1.8, 2.2 and 3.0.
;; Needs: compatibility lazy-loading
;; Gives: wrap-in! wrap! config event-port emit! absolute datadir exists? called-by-init? on-config on-score configure!
;;   has-started?

;; Replaces a procedure by `wrapper`, which gets the original and then its arguments.
;; A LilyPond that has no such procedure is left alone, and then this gives false.
(define (wrap-in! module name wrapper)
  (let ((variable (module-variable module name)))
    (and variable
         (let ((original (variable-ref variable)))
           (variable-set! variable (lambda arguments (apply wrapper original arguments)))
           #t))))

(define (wrap! names wrapper)
  (if (pair? names)
      (every identity (map (lambda (name) (wrap-in! lily name wrapper)) names))
      (wrap-in! lily names wrapper)))

;; What mkly says of this run: see `config` in run.ts. A worker has none between two scores.
(define run-config '())

(define (config key)
  (and=> (assoc key run-config) cadr))

;; The notes tell mkly what it cannot see from outside: see events.ts.
(define event-port #f)

(define (emit! . fields)
  (if event-port
      (begin
        (display (string-join (map (lambda (field) (object->string field display)) fields) "\x00") event-port)
        (display "\x1e" event-port)
        (force-output event-port))))

(define (absolute path)
  (if (is-absolute? path) path (string-append (current-folder) "/" path)))

(define datadir (ly:get-option 'datadir))

;; As file-exists?, but past the hooks.
(define exists?
  (let ((access? access?))
    (lambda (path) (access? path F_OK))))

;; A score may call what init.ly calls, and every #{ #} does.
(define (called-by-init?)
  (let ((place (false-if-exception (*location*))))
    (and (ly:input-location? place)
         (string-suffix? "/ly/init.ly" (car (ly:input-both-locations place))))))

;; The first is run when the run-config comes, and the second when LilyPond has set itself up to read the score.
(define on-config (make-hook))
(define on-score (make-hook))

(define (configure! given)
  (set! event-port (open-utf8 (string-append (cadr (assoc "tempDir" given)) "/events") "ab"))
  (set! run-config given)
  (for-each (lambda (why) (emit! "unloaded" why)) load-errors)
  (run-hook on-config))

;; init.ly calls this to set LilyPond up for a score. That score may have it read another.
(define has-started? #f)

(wrap! (if guile-1? 'session-initialize 'session-replay)
       (lambda (set-up . arguments)
         (apply set-up arguments)
         (if (not has-started?)
             (begin (set! has-started? #t) (emit! "started") (run-hook on-score)))))
