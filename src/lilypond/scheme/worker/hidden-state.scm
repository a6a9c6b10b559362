;; Watches the state that a snapshot cannot see: that of C++, of Guile's C code and of the process.
;; What can be asked for is compared. What cannot is caught at the procedure that changes it, which still does its work.
;; Needs: base snapshot
;; Gives: in-score? doubt doubt! watch-process catch-hidden-changes! undo-list

(define in-score? #f)
(define doubt #f)

(define (doubt! why)
  (if (and in-score? (not doubt)) (set! doubt why)))

(define (watch-process)
  (list (watcher "the environment" environ)
        (watcher "the locale" (lambda () (list (setlocale LC_ALL) (textdomain))))
        (watcher "the umask" umask)
        (watcher "Guile's options" (lambda () (list (read-options) (print-options) (debug-options))))
        (watcher "LilyPond's options" (lambda () (length (ly:all-options))))
        (watcher "the default scale" ly:default-scale)))

(define (doubt-calls! names)
  (for-each
   (lambda (name)
     (wrap! name (lambda (original . arguments) (doubt! (format #f "called ~a" name)) (apply original arguments))))
   names))

(define (catch-hidden-changes!)
  (doubt-calls!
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
  ;; Libraries declare their own properties of grobs and contexts in this way.
  (wrap! 'set-object-property!
         (lambda (set object key value)
           (let ((before (alist-copy (object-properties object))))
             (set! undo-list (cons (lambda () (set-properties! object before)) undo-list)))
           (set object key value)))
  (wrap! 'set-procedure-property!
         (lambda (set procedure key value)
           ;; A generic function that is still being made has no name to ask for.
           (let ((before (false-if-exception (procedure-property procedure key))))
             (set! undo-list (cons (lambda () (set procedure key before)) undo-list)))
           (set procedure key value)))
  (wrap! 'ly:spawn
         (lambda (spawn . words)
           (if (not (member "-dNOSAFER" words)) (doubt! "called ly:spawn"))
           (apply spawn words)))
  (wrap-in! (resolve-module '(oop goops)) 'add-method!
            (lambda (add . arguments) (doubt! "added a method") (apply add arguments))))

(define undo-list '())
(define set-properties! set-object-properties!)
