;; Makes Guile bear a fork. It replaces only the pipe of the finaliser thread, and only in the child.

(use-modules (system foreign))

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

;; Returns a procedure that waits for the fork, and says whether `thunk` gave true there.
(define (in-fork thunk)
  (let ((pid (primitive-fork)))
    (when (zero? pid)
      (for-each renew-pipe! guiles-pipes)
      (silence! 1 2)
      (primitive-_exit (if (false-if-exception (thunk)) 0 1)))
    (lambda () (zero? (cdr (waitpid pid))))))
