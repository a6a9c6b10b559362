;; Wraps the procedures that start a program, to report each start and the files that its command may name.
;; The program still runs once, as and where the score asked.
;; Needs: base divert-books unresolved-paths

(define command-word-characters (char-set-complement (string->char-set " \t\n\"';|&<>()`=")))

;; It is unknown which parts of a command are paths. So these are its words, and all that stands between two quotes.
(define (possible-paths command)
  (append (string-tokenize command command-word-characters)
          (string-tokenize command (char-set-complement (char-set #\" #\')))))

;; A plain word such as `output` may be a folder's name by chance, so it counts only if it is a file's.
(define (looks-like-path? word)
  (let ((from-root (string-append (config "rootDir") "/" word)))
    (or (string-index word (char-set #\. #\/))
        (and (exists? from-root) (not (exists? (string-append from-root "/.")))))))

(define (check-paths! arguments)
  (for-each (lambda (word)
              (cond ((staged-file word) (apply emit! "not-in-place" word (current-location)))
                    ((looks-like-path? word) (resolve-path word #f))))
            (append-map possible-paths (strings-in arguments))))

;; `spawn` takes a list of words, and `pipeline` a list of such lists.
(define (strings-in tree)
  (cond ((string? tree) (list tree))
        ((list? tree) (append-map strings-in tree))
        (else '())))

;; `how` is explained in events.ts.
(define (emit-program! how) (apply emit! "program" how (current-location)))

;; For a procedure that waits for its program, and returns the exit status.
(define (run-to-end run . arguments)
  (check-paths! arguments)
  (let ((status (apply run arguments)))
    ;; With no command, `system` only says whether there is a shell.
    (if (pair? arguments) (emit-program! (if (eqv? status 0) "succeeded" "failed")))
    status))

;; For a procedure that leaves its program running.
(define (start-running start . arguments)
  (check-paths! arguments)
  (emit-program! "started")
  (apply start arguments))

(wrap! '(system system*) run-to-end)
(wrap! '(spawn primitive-fork) start-running)

;; These run after a fork. By then, Guile 1.8's pipes have closed every file, that of the events too.
(wrap! '(execl execlp execle)
       (lambda (exec . words)
         (false-if-exception (check-paths! words))
         (apply exec words)))

;; LilyPond starts Ghostscript with this too.
(wrap! 'ly:spawn
       (lambda (spawn . words)
         (if (member "-dNOSAFER" words) (apply spawn words) (apply run-to-end spawn words))))

;; Guile 3 compiles these to call each other directly, so each needs a wrapper of its own.
(define (wrap-pipes!)
  (wrap-in! (resolve-module '(ice-9 popen))
            '(open-pipe* open-pipe open-input-pipe open-output-pipe open-input-output-pipe pipeline)
            start-running))

;; Few scores use pipes, so their module is left unloaded until one does.
;; The `let` has the wrapper expanded at once. Expanding it on its first call would load modules, and so call it again.
(wrap! 'try-module-autoload
       (let ((pipes '(ice-9 popen)))
         (lambda (autoload name . more)
           (let ((was-loaded? (apply autoload name more)))
             (if (and was-loaded? (equal? name pipes)) (wrap-pipes!))
             was-loaded?))))
