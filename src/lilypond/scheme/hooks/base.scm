;; Helpers for the other hooks. This file only wraps the start of a score, and changes no result.
;; All the hooks are loaded into a module that no score can see, and must run in Guile 1.8, 2.2 and 3.0.
;; Needs: compatibility lazy-loading
;; Gives: wrap-in! wrap! config event-port emit! absolute datadir exists? called-by-init? on-config on-score configure!
;;   has-started?

;; Replaces a procedure, or each of a list, by `wrapper`, which is called with the original procedure and then the
;; arguments. A procedure that this LilyPond lacks is passed over, and the result is then false. Required hooks fail.
(define (wrap-in! module names wrapper)
  (if (pair? names)
      (every identity (map (lambda (name) (wrap-in! module name wrapper)) names))
      (let ((variable (module-variable module names)))
        (if (and is-required? (not variable)) (error "there is no procedure" names))
        (and variable
             (let ((original (variable-ref variable)))
               (variable-set! variable (lambda arguments (apply wrapper original arguments)))
               #t)))))

;; The same in LilyPond's main module.
(define (wrap! names wrapper) (wrap-in! lily names wrapper))

;; The run configuration: see `config` in run.ts. In a worker it is empty between scores.
(define run-config '())

(define (config key)
  (and=> (assoc key run-config) cadr))

;; Events tell mkly what it cannot see from outside: see events.ts.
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

;; Like file-exists?, but file-access.scm does not see the call.
(define exists?
  (let ((access? access?))
    (lambda (path) (access? path F_OK))))

;; Whether the caller is LilyPond's init.ly. A score may call the same procedures, and every #{ #} does.
(define (called-by-init?)
  (let ((place (false-if-exception (*location*))))
    (and (ly:input-location? place)
         (string-suffix? "/ly/init.ly" (car (ly:input-both-locations place))))))

;; `on-config` runs when the run configuration arrives. `on-score` runs just before LilyPond reads the score.
(define on-config (make-hook))
(define on-score (make-hook))

(define (configure! given)
  (set! event-port (open-utf8 (string-append (cadr (assoc "tempDir" given)) "/events") "ab"))
  (set! run-config given)
  (for-each (lambda (why) (emit! "unloaded" why)) load-errors)
  (run-hook on-config))

;; True once init.ly has set LilyPond up. The set-up runs again if the score has LilyPond parse another file.
(define has-started? #f)

(wrap! (if guile-1? 'session-initialize 'session-replay)
       (lambda (set-up . arguments)
         (apply set-up arguments)
         (if (not has-started?)
             (begin (set! has-started? #t) (emit! "started") (run-hook on-score)))))
