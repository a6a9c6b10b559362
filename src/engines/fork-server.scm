;; The warm engine: LilyPond starts once, then forks a fresh child for each engraving.
;;   in:  (start ID FOLDER INPUT NAME BRIEFING) or (stop ID), one to a line
;;   out: "ID KIND LENGTH\n" and LENGTH bytes, where KIND is ready, stdout, stderr, exit or signal
;; The end of the input, which follows even a kill -9 of mkly, ends every child and the engine.

(use-modules (ice-9 binary-ports) (ice-9 ftw) (ice-9 popen) (ice-9 rdelim) (ice-9 regex)
             (rnrs bytevectors) (system foreign))

(define (c-function name result . arguments)
  (pointer->procedure result (dynamic-func name (dynamic-link)) arguments))

;; Guile's sigaction would start a thread, and threads do not survive a fork.
(define set-signal! (c-function "signal" long int long))

;; Guile steers its finaliser thread through a pipe. Forks would share it, and take each other's orders from it.
;; Upstream's binaries hide Guile's C functions, so it is found as a pipe of which this process holds both ends.
(define (inner-pipes)
  (let* ((pipe-number (lambda (descriptor)
                        (let ((status (stat descriptor #f)))
                          (and status (eq? (stat:type status) 'fifo) (stat:ino status)))))
         (ends (filter pipe-number (iota 60 3)))
         (writes? (lambda (descriptor) (logtest (fcntl descriptor F_GETFL) O_WRONLY))))
    (filter-map (lambda (in)
                  (and=> (find (lambda (out) (and (writes? out) (eqv? (pipe-number in) (pipe-number out)))) ends)
                         (lambda (out) (cons in out))))
                (remove writes? ends))))

(define guiles-pipes (inner-pipes))

(define (renew-pipe! ends)
  (let ((fresh (pipe)))
    (for-each (lambda (end)
                (dup2 (fileno (end fresh)) (end ends))
                (fcntl (end ends) F_SETFD FD_CLOEXEC)
                (close-port (end fresh)))
              (list car cdr))))

(define (silence! . descriptors)
  (let ((null (open-fdes "/dev/null" O_RDWR)))
    (for-each (lambda (descriptor) (dup2 null descriptor)) descriptors)
    (close-fdes null)))

;; Pango starts threads, which a fork would lose. Before 1.52 they soon end, and later they wait for more work.
(define (threads-end?)
  (let wait ((tries 50))
    (or (= (length (scandir "/proc/self/task")) 3) ; ., .. and this thread
        (and (positive? tries) (begin (usleep 2000) (wait (1- tries)))))))

;; Returns a procedure that waits for the fork, and says whether `thunk` gave true there.
(define (in-fork thunk)
  (let ((pid (primitive-fork)))
    (when (zero? pid)
      (for-each renew-pipe! guiles-pipes)
      (silence! 1 2)
      (primitive-_exit (if (false-if-exception (thunk)) 0 1)))
    (lambda () (zero? (cdr (waitpid pid))))))

;; Every score reads the tables of these music fonts.
(define music-fonts (map (lambda (size) (format #f "emmentaler-~a" size)) '(11 13 14 16 18 20 23)))

;; LilyPond resets its fonts before and after each file, which a child has no need of once they are warm.
(define skips-reset? #f)

(define (warm-fonts! fork-safe?)
  (cond (fonts-from-scheme?
         (ly:reset-all-fonts)
         (let* ((file (lambda (name) (find-on-path (string-append name ".otf"))))
                (fonts (map (lambda (name) (cons (file name) (ly:system-font-load name))) music-fonts)))
           (wrap! 'ly:system-font-load
                  (lambda (load name) (or (assoc-ref fonts (file name)) (load name))))))
        ((fork-safe?)
         (ly:reset-all-fonts)
         (for-each ly:system-font-load music-fonts)
         (set! skips-reset? #t)))
  (false-if-exception (threads-end?))
  (add-hook! on-score (lambda () (set! skips-reset? #f)))
  (wrap! 'session-terminate (lambda (terminate) (terminate) (set! skips-reset? #t)))
  (wrap! 'ly:reset-all-fonts (lambda (reset) (unless skips-reset? (reset)))))

;; Where gs is a thin shell over libgs, start that once too. Each conversion gets its own fork of it.
(define (warm-ghostscript!)
  (let* ((arguments (gs-cmd-args #f #f))
         (ldd (open-input-pipe "ldd \"$(command -v gs)\" 2>/dev/null"))
         (linked (string-match "=> (/[^ ]*/libgs\\.so[.0-9]*) " (read-delimited "" ldd))))
    (close-pipe ldd)
    ((c-function "dlopen" '* '* int) (string->pointer (match:substring linked 1)) #x101) ; lazy, global
    (let* ((handle (bytevector->pointer (make-bytevector (sizeof '*))))
           (words (map string->pointer arguments))
           (argv (make-c-struct (map (const '*) words) words)))
      ((c-function "gsapi_new_instance" int '* '*) handle %null-pointer)
      (let ((gs (dereference-pointer handle))
            (run (c-function "gsapi_run_string" int '* '* int '*))
            (finish (c-function "gsapi_exit" int '*)))
        (define (converted? code)
          ((in-fork (lambda () (and (zero? (run gs (string->pointer code) 0 handle)) (zero? (finish gs)))))))
        (when (zero? ((c-function "gsapi_init_with_args" int '* int '*) gs (length words) argv))
          (wrap! 'ly:gs-cli
                 (lambda (spawn wanted code)
                   (unless (and (equal? wanted arguments) (converted? code))
                     (spawn wanted code)))))))))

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
