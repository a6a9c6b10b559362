;; Watches state that a snapshot cannot see: in LilyPond's C++, in Guile's C code and in the process.
;; State that can be queried is compared after each score. For the rest, this wraps the procedures that change it, and
;; either undoes the change later or retires the worker. The wrapped procedures still do their work.
;; Needs: base compatibility snapshot
;; Gives: in-score? reason-to-retire retire-later! watch-process catch-hidden-changes! deprecation-restorer undo-list

(define in-score? #f)
(define reason-to-retire #f)

(define (retire-later! why)
  (if (and in-score? (not reason-to-retire)) (set! reason-to-retire why)))

(define (watch-process)
  (list (watcher "the environment" environ)
        (watcher "the locale" (lambda () (list (setlocale LC_ALL) (textdomain))))
        (watcher "the umask" umask)
        (watcher "Guile's options" (lambda () (list (read-options) (print-options) (debug-options))))
        (watcher "LilyPond's options" (lambda () (length (ly:all-options))))
        (watcher "the default scale" ly:default-scale)))

(define (retire-after-calls! names)
  (for-each
   (lambda (name)
     (wrap! name
            (lambda (original . arguments)
              (retire-later! (format #f "called ~a" name))
              (apply original arguments))))
   names))

(define (catch-hidden-changes!)
  (retire-after-calls!
   '(;; Tables and callbacks in C++.
     ly:add-interface ly:add-option ly:register-translator ly:register-stencil-expression ly:set-grob-creation-callback
     ly:set-grob-modification-callback ly:set-property-cache-callback ly:font-config-add-directory
     ly:font-config-add-font ly:gs-api ly:time-tracer-restart ly:time-tracer-set-file ly:time-tracer-stop
     ;; These give a warning only once in a process, or may hide such a warning from mkly.
     issue-deprecation-warning ly:moment-mod ly:expect-warning
     ;; Tables in C.
     set-symbol-property! symbol-pset! symbol-fset! set-object-properties! set-procedure-properties! bindtextdomain
     bind-textdomain-codeset dynamic-link load-extension gc-disable gc-enable
     ;; The process, its descriptors and its children.
     sigaction restore-signals alarm setitimer setrlimit nice setpriority setaffinity chroot setuid seteuid setgid
     setegid setgroups setsid setpgid dup2 dup->fdes redirect-port close-fdes primitive-move->fdes fcntl flock
     system system* spawn primitive-fork pipe socket call-with-new-thread))
  ;; Libraries use this to declare grob and context properties, so it is undone instead of retiring the worker.
  (wrap! 'set-object-property!
         (lambda (set object key value)
           (let ((before (alist-copy (object-properties object))))
             (set! undo-list (cons (lambda () (set-properties! object before)) undo-list)))
           (set object key value)))
  (wrap! 'set-procedure-property!
         (lambda (set procedure key value)
           (unless (is-being-defined? procedure key)
             ;; A generic function that is still being made has no name to ask for.
             (let ((before (false-if-exception (procedure-property procedure key))))
               (set! undo-list (cons (lambda () (set procedure key before)) undo-list))))
           (set procedure key value)))
  (wrap! 'ly:spawn
         (lambda (spawn . words)
           (if (not (member "-dNOSAFER" words)) (retire-later! "called ly:spawn"))
           (apply spawn words)))
  ;; The original remembers in C++ which warnings it has given, so a later score would not get them.
  (wrap! 'ly:deprecation-warning (lambda (original . message) (warn-once (apply simple-format #f message))))
  (wrap-in! (resolve-module '(oop goops)) 'add-method!
            (lambda (add procedure method)
              (prepare-to-remove-method! procedure)
              (add procedure method))))

;; Guile sets these on each new procedure. Reading the old value would load its debugger, which takes 0.4 s.
(define (is-being-defined? procedure key)
  (and (memq key '(name documentation)) (not (in-snapshot? procedure))))

;; The snapshot empties this after each score.
(define warnings-given '())

(define (warn-once message)
  (and (not (member message warnings-given))
       (begin (set! warnings-given (cons message warnings-given))
              (ly:warning "~a" message)
              #t)))

;; The names of the deprecated context properties, which exist from 2.26 on. LilyPond has no list of them. It has only a
;; procedure that looks one up, so this reads the keys of that procedure's table.
(define (deprecated-properties)
  (let* ((look-up (module-ref lily 'deprecated-translation-getter-description #f))
         (captured (if look-up (other-references (list (procedure look-up))) '())))
    (map car (append-map entries (filter hash-table? captured)))))

;; LilyPond warns of a deprecated property only once: it marks the name when it has warned. Returns a procedure that
;; removes those marks, so that the next score gets the warning too.
(define (deprecation-restorer)
  (let* ((names (deprecated-properties))
         (unmarked (map object-properties names)))
    (lambda () (for-each set-properties! names unmarked))))

(define (from-goops name) (module-ref (resolve-module '(oop goops)) name))

;; openLilyLib adds methods to its own generic functions, and to display. Those methods can be removed again. But a
;; primitive such as + stays generic forever once it has had a method.
(define (prepare-to-remove-method! procedure)
  (let ((generic (if (memq procedure (list display write))
                     ((from-goops 'primitive-generic-generic) procedure)
                     procedure)))
    (if ((from-goops 'is-a?) generic (from-goops '<generic>))
        (let ((methods (list-copy ((from-goops 'slot-ref) generic 'methods))))
          (set! undo-list (cons (lambda () (put-back-methods! generic methods)) undo-list)))
        (retire-later! "added a method to one of Guile's procedures"))))

(define (put-back-methods! generic methods)
  ((from-goops 'slot-set!) generic 'methods methods)
  ((from-goops 'invalidate-method-cache!) generic))

;; Procedures that undo the current score's changes, newest first. The snapshot empties it after each score.
(define undo-list '())
(define set-properties! set-object-properties!)
