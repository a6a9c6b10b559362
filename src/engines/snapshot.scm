;; Takes a snapshot of all that a score can reach from Scheme, and later compares with it. It replaces nothing.
;; Variables are put back, and so are tables that were empty and the list of modules. Any other change is for good.
;; The work is left to primitives wherever it can be, since this file is interpreted.

;; As (system vm program) does, which takes long to load.
(load-extension (string-append "libguile-" (effective-version)) "scm_init_programs")

(define (entries table) (hash-map->list cons table))

(define (weak-table? object) (or (weak-key-hash-table? object) (doubly-weak-hash-table? object)))

;; The code of an interpreted procedure is a tree of closures, and its variables are in a vector.
(define (closed-over program)
  (remove procedure? (map program-free-variable-ref (circular-list program) (iota (program-num-free-variables program)))))

(define with-setter (struct-vtable (make-procedure-with-setter car set-car!)))

;; Classes and generic functions keep caches. A new method is caught where it is added.
(define (plain-struct? object)
  (and (struct? object) (not (module? object)) (not (struct-vtable? object))
       (or (not (procedure? object)) (parameter? object) (eq? (struct-vtable object) with-setter))
       (not (string-index (symbol->string (struct-layout object)) #\u))))

(define (fields struct)
  (map struct-ref (circular-list struct) (iota (quotient (string-length (symbol->string (struct-layout struct))) 2))))

;; Each kind of object that can change: a name, a test, and what gives its contents as a list.
(define changing-kinds
  `(("a vector" ,vector? ,vector->list)
    ("a table" ,(lambda (object) (and (hash-table? object) (not (weak-table? object))))
     ,(lambda (table) (concatenate! (hash-map->list list table))))
    ("a module" ,module?
     ,(lambda (module) (list (module-obarray module) (module-uses module) (module-public-interface module))))
    ("a record" ,plain-struct? ,fields)
    ("music" ,ly:prob? ,(lambda (prob) (list (ly:prob-mutable-properties prob) (ly:prob-immutable-properties prob))))
    ("a \\with block" ,ly:context-mod? ,ly:get-context-mods)
    ("a hook" ,hook? ,hook->list)
    ("a fluid" ,fluid? ,(lambda (fluid) (if (fluid-bound? fluid) (list (fluid-ref fluid)) '())))
    ("a port" ,port? ,(lambda (port) (if (port-closed? port) '() (list (port-encoding port) (port-conversion-strategy port)))))
    ("a set of characters" ,char-set? ,(lambda (set) (list (char-set-size set))))))

;; The same for those that only lead to others.
(define leading-kinds
  `((variable ,variable? ,(lambda (variable) (if (variable-bound? variable) (list (variable-ref variable)) '())))
    (parent ,module? ,(lambda (module) (map cdr (entries (module-submodules module)))))
    (closure ,program? ,closed-over)
    (function ,ly:music-function?
              ,(lambda (function) (list (ly:music-function-extract function) (ly:music-function-signature function))))
    (definition ,ly:output-def? ,(lambda (definition) (list (scope-of definition))))
    (context ,ly:context-def? ,(lambda (context) (list (ly:context-def-lookup context 'property-ops))))))

;; Returns the pairs, and the other objects. `seen` gets them all.
(define (reachable-from root seen)
  (define (new? object) (and (not (hashq-ref seen object)) (hashq-set! seen object #t)))
  (let walk ((next (list root)) (waiting '()) (pairs '()) (others '()))
    (cond ((pair? next)
           (let ((new (filter new? (filter pair? next))))
             (walk (append! (map car new) (map cdr new)) (append! (remove pair? next) waiting) (append new pairs) others)))
          ((pair? waiting)
           (let ((new (filter new? (remove number? (remove null? (remove symbol? waiting))))))
             (walk (append-map (lambda (kind) (append-map (third kind) (filter (second kind) new)))
                               (append changing-kinds leading-kinds))
                   '() pairs (append new others))))
          (else (cons pairs others)))))

;; A procedure that gives `name` once `look` gives something else than now.
(define (watcher name look)
  (let ((before (look)))
    (lambda () (and (not (equal? before (look))) name))))

;; A procedure that puts back what it can, and then names something that has changed, if anything has.
(define (take-snapshot)
  (let* ((seen (make-hash-table 200003))
         (root (resolve-module '() #f))
         (found (begin (hashq-set! seen (and (defined? 'source-whash) source-whash) #t) (reachable-from root seen)))
         (pairs (car found))
         (others (cdr found))
         (variables (filter variable? others))
         (bound (filter variable-bound? variables))
         (bindings (map variable-ref bound))
         ;; The parser notes in LilyPond's own music, such as \mf, where it was last used.
         (origins (filter-map (lambda (music) (assq 'origin (ly:prob-mutable-properties music))) (filter ly:prob? others)))
         (places (map cdr origins))
         (strings (filter string? others))
         (texts (map string-copy strings))
         (tables (filter hash-table? others))
         (empty (filter (lambda (table) (null? (entries table))) (remove weak-table? tables)))
         (parents (filter (lambda (module) (pair? (entries (module-submodules module)))) (filter module? others)))
         (children (map (lambda (module) (entries (module-submodules module))) parents))
         ;; Properties are in weak tables. Those of a score's own objects are nobody else's concern.
         (known? (lambda (entry) (or (symbol? (car entry)) (hashq-ref seen (car entry)))))
         (properties (lambda (table) (filter known? (entries table))))
         (watchers
          (cons* (watcher "a list" (lambda () (map car pairs)))
                 (watcher "a list" (lambda () (map cdr pairs)))
                 (watcher "a variable" (lambda () (count variable-bound? variables)))
                 (lambda () (and (not (equal? strings texts)) "a string"))
                 (append (map (lambda (kind)
                                (let ((objects (filter (second kind) others)))
                                  (watcher (first kind) (lambda () (map (third kind) objects)))))
                              changing-kinds)
                         (map (lambda (table)
                                (let ((before (properties table)))
                                  (lambda ()
                                    (and (not (and (= (length before) (length (properties table)))
                                                   (equal? (map cdr before) (map hashq-ref (circular-list table) (map car before)))))
                                         "a property"))))
                              (filter weak-table? tables))))))
    (lambda ()
      (for-each variable-set! bound bindings)
      (for-each set-cdr! origins places)
      (for-each hash-clear! empty)
      (for-each (lambda (module known)
                  (hash-clear! (module-submodules module))
                  (for-each hashq-set! (circular-list (module-submodules module)) (map car known) (map cdr known)))
                parents children)
      (any (lambda (changed) (changed)) watchers))))
