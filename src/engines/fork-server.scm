;; Replaces LilyPond's loop over its input files by one that forks a fresh child for each engraving.
;; This is safe because no score has been read before the fork, and the child goes on through LilyPond's own loop.
;;   in:  (start ID FOLDER INPUT NAME BRIEFING) or (stop ID), one to a line
;;   out: "ID KIND LENGTH\n" and LENGTH bytes, where KIND is ready, stdout, stderr, exit or signal
;; The end of the input, which follows even a kill -9 of mkly, ends every child and the engine.

(use-modules (ice-9 binary-ports) (ice-9 rdelim) (rnrs bytevectors))

(define (send id kind bytes)
  (format #t "~a ~a ~a\n" id kind (bytevector-length bytes))
  (put-bytevector (current-output-port) bytes)
  (force-output))

(define forks '()) ; (ID . PID)
(define outputs '()) ; (PORT ID KIND), the children's open pipes

(define (stop! child)
  (false-if-exception (kill (- (cdr child)) SIGKILL)))

(define (relay! port id kind)
  (let ((bytes (get-bytevector-some port)))
    (cond ((eof-object? bytes) (close-port port) (set! outputs (alist-delete port outputs)))
          (else (send id kind bytes)))))

(define (silent? child)
  (not (find (lambda (output) (eqv? (cadr output) (car child))) outputs)))

(define (reap! child)
  (let* ((result (waitpid (cdr child) WNOHANG))
         (signal (status:term-sig (cdr result))))
    (unless (zero? (car result))
      (set! forks (delq child forks))
      (send (car child) (if signal 'signal 'exit)
            (string->utf8 (number->string (or signal (status:exit-val (cdr result))))))
      ;; Between builds, or --watch would slowly fill the whole heap with garbage.
      (when (and (null? forks) (> (assq-ref (gc-stats) 'heap-allocated-since-gc) 1000000))
        (gc)))))

;; Returns the input's name in the child, and #f in the engine.
(define (start! id folder input name briefing)
  (let* ((out (pipe)) (err (pipe)) (pid (primitive-fork)))
    (set! outputs (cons* (list (car out) id 'stdout) (list (car err) id 'stderr) outputs))
    (cond ((zero? pid)
           (for-each renew-pipe! guiles-pipes)
           (set! forks '())
           (setpgid 0 0)
           (set-signal! SIGPIPE 0)
           (silence! 0)
           (dup2 (fileno (cdr out)) 1)
           (dup2 (fileno (cdr err)) 2)
           (for-each close-port (cons* (cdr out) (cdr err) (map car outputs)))
           (randomize-rand-seed)
           (chdir folder)
           (brief! briefing)
           (setenv "TMPDIR" (briefed "tempDir"))
           ;; -o was fixed at start-up: move on from there before the score is read.
           (add-hook! on-score (lambda () (chdir (briefed "workDir"))))
           (set! ly:parser-output-name (const name))
           input)
          (else
           (false-if-exception (setpgid pid pid))
           (for-each (lambda (ends) (close-port (cdr ends)) (setvbuf (car ends) 'block 65536)) (list out err))
           (set! forks (acons id pid forks))
           #f))))

(define (serve)
  (let* ((in (current-input-port))
         (ending (filter silent? forks))
         (ready (car (select (cons in (map car outputs)) '() '() (and (pair? ending) 0.001)))))
    (for-each (lambda (output) (when (memq (car output) ready) (apply relay! output))) outputs)
    (for-each reap! ending)
    (let ((request (and (memq in ready) (call-with-input-string (read-line in) read))))
      (case (and request (car request))
        ((start) (or (apply start! (cdr request)) (serve)))
        ((stop) (and=> (assv (cadr request) forks) stop!) (serve))
        (else (serve))))))

;; The child returns into LilyPond's own main loop, so it succeeds and fails as a plain run does.
(define (become-engine engrave files)
  (define fonts-fork-safe? (or fonts-from-scheme? (in-fork (lambda () (ly:reset-all-fonts) (threads-end?)))))
  (ly:parse-init "declarations-init.ly")
  (set! ly:parse-init (const #t))
  (when (eq? (ly:get-option 'backend) 'ps) (false-if-exception (warm-ghostscript!)))
  (warm-fonts! fonts-fork-safe?)
  (for-each own-module '(framework-ps output-ps framework-cairo clip-region))
  (start-collector! 140000)
  (set-signal! SIGPIPE 1)
  (send 0 'ready #vu8())
  ;; Whatever ends the loop, be it the end of the input or a broken pipe, ends the children.
  (engrave (list (catch #t serve (lambda _ (for-each stop! forks) (primitive-_exit 1))))))

(wrap! 'lilypond-all become-engine)
