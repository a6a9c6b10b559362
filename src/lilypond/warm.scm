;; The warm engine: LilyPond starts once, then forks a fresh child for each engraving.
;;   in:  (start ID FOLDER INPUT NAME BRIEFING) or (stop ID), one to a line
;;   out: "ID KIND LENGTH\n" and LENGTH bytes, where KIND is ready, stdout, stderr, exit or signal
;; The end of the input, which follows even a kill -9 of mkly, ends every child and the engine.

(use-modules (ice-9 binary-ports) (ice-9 popen) (ice-9 rdelim) (rnrs bytevectors) (system foreign))

(define (c-function name result . arguments)
  (pointer->procedure result (dynamic-func name (dynamic-link)) arguments))

;; Guile's sigaction would start a thread, and threads do not survive a fork.
(define set-signal! (c-function "signal" long int long))

;; Forks would share the pipe that steers Guile's finaliser thread, and take each other's orders from it.
;; Switching the thread off in the engine and on in each child gives the child a pipe of its own.
(define set-finaliser-thread! (c-function "scm_set_automatic_finalization_enabled" int int))

(define (silence! . descriptors)
  (let ((null (open-fdes "/dev/null" O_RDWR)))
    (for-each (lambda (descriptor) (dup2 null descriptor)) descriptors)
    (close-fdes null)))

;; The collector runs in full each time that its table of finalisers fills up, which is a fifth of a short score's
;; time. The engine starts with the collector off, so that the table can be grown here, once.
(define (warm-heap!)
  (unsetenv "GC_DONT_GC")
  (when (zero? (assq-ref (gc-stats) 'gc-times))
    (map ly:make-moment (iota 140000))
    (gc-enable)))

;; Every score reads the tables of these music fonts. They know nothing of Pango, whose threads a fork would lose.
(define (warm-fonts!)
  (ly:reset-all-fonts)
  (let* ((names (map (lambda (size) (format #f "emmentaler-~a" size)) '(11 13 14 16 18 20 23)))
         (file (lambda (name) (find-on-path (string-append name ".otf"))))
         (fonts (map (lambda (name) (cons (file name) (ly:system-font-load name))) names)))
    (wrap! 'ly:system-font-load
           (lambda (load name) (or (assoc-ref fonts (file name)) (load name))))))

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
          (let ((pid (primitive-fork)))
            (when (zero? pid)
              (silence! 1 2)
              (primitive-_exit (if (and (zero? (run gs (string->pointer code) 0 handle)) (zero? (finish gs))) 0 1)))
            (zero? (cdr (waitpid pid)))))
        (when (zero? ((c-function "gsapi_init_with_args" int '* int '*) gs (length words) argv))
          (wrap! 'ly:gs-cli
                 (lambda (spawn wanted code)
                   (unless (and (equal? wanted arguments) (converted? code))
                     (spawn wanted code)))))))))

(define (send id kind bytes)
  (format #t "~a ~a ~a\n" id kind (bytevector-length bytes))
  (put-bytevector (current-output-port) bytes)
  (force-output))

(define children '()) ; (ID . PID)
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
      (set! children (delq child children))
      (send (car child) (if signal 'signal 'exit)
            (string->utf8 (number->string (or signal (status:exit-val (cdr result))))))
      ;; Between builds, or --watch would slowly fill the whole heap with garbage.
      (when (and (null? children) (> (assq-ref (gc-stats) 'heap-allocated-since-gc) 1000000))
        (gc)))))

;; Returns the input's name in the child, and #f in the engine.
(define (start! id folder input name briefing)
  (let* ((out (pipe)) (err (pipe)) (pid (primitive-fork)))
    (set! outputs (cons* (list (car out) id 'stdout) (list (car err) id 'stderr) outputs))
    (cond ((zero? pid)
           (set! children '())
           (setpgid 0 0)
           (set-signal! SIGPIPE 0)
           (set-finaliser-thread! 1)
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
           (set! children (acons id pid children))
           #f))))

(define (serve)
  (let* ((in (current-input-port))
         (ending (filter silent? children))
         (ready (car (select (cons in (map car outputs)) '() '() (and (pair? ending) 0.001)))))
    (for-each (lambda (output) (when (memq (car output) ready) (apply relay! output))) outputs)
    (for-each reap! ending)
    (let ((request (and (memq in ready) (call-with-input-string (read-line in) read))))
      (case (and request (car request))
        ((start) (or (apply start! (cdr request)) (serve)))
        ((stop) (and=> (assv (cadr request) children) stop!) (serve))
        (else (serve))))))

;; The child returns into LilyPond's own main loop, so it succeeds and fails as a plain run does.
(define (become-engine engrave files)
  (ly:parse-init "declarations-init.ly")
  (set! ly:parse-init (const #t))
  (false-if-exception (warm-ghostscript!))
  (warm-fonts!)
  (warm-heap!)
  (set-signal! SIGPIPE 1)
  (set-finaliser-thread! 0)
  (send 0 'ready #vu8())
  ;; Whatever ends the loop, be it the end of the input or a broken pipe, ends the children.
  (engrave (list (catch #t serve (lambda _ (for-each stop! children) (primitive-_exit 1))))))

(wrap! 'lilypond-all become-engine)
