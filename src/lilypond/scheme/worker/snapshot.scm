;; Takes a snapshot of all that a score can reach from Scheme, and later compares with it. It replaces nothing.
;; Variables are put back, and so are tables that were empty and the list of modules. Any other change is for good.
;; This file is interpreted, so all the work on single objects is left to compiled procedures.
;; Needs: compatibility
;; Gives: watcher in-snapshot? take-snapshot

;; As (system vm program) does, which takes long to load.
(load-extension (string-append "libguile-" (effective-version)) "scm_init_programs")

(define (entries table) (hash-map->list cons table))

(define (weak-table? table) (or (weak-key-hash-table? table) (doubly-weak-hash-table? table)))

;; Calls `get` with each object and each number below its `size`.
(define (parts-of objects size get)
  (let ((sizes (map size objects)))
    (map get (append-map make-list sizes objects) (append-map iota sizes))))

;; Classes and generic functions keep caches. A new method is caught where it is added.
(define (records-among objects)
  (filter (lambda (struct)
            (and (or (not (procedure? struct)) (parameter? struct) (eq? (struct-vtable struct) with-setter))
                 (not (string-index (symbol->string (struct-layout struct)) #\u))))
          (remove struct-vtable? (remove module? (filter struct? objects)))))

(define with-setter (struct-vtable (make-procedure-with-setter car set-car!)))

(define (field-count struct) (quotient (string-length (symbol->string (struct-layout struct))) 2))

;; For each kind of object that can change: a name, and a procedure that gives what those among `objects` now hold.
(define (views-of objects)
  (define (view name selected inspect) (cons name (lambda () (inspect selected))))
  (define (each inspect) (lambda (selected) (map inspect selected)))
  (let ((modules (filter module? objects))
        (ports (filter port? objects)))
    (list (view "a list" (filter pair? objects) identity)
          (view "a vector" (filter vector? objects) (each vector->list))
          (view "a table" (remove weak-table? (filter hash-table? objects)) (each entries))
          (view "a module" modules (each module-uses))
          (view "a module" modules (each module-public-interface))
          (view "a record" (records-among objects) (lambda (selected) (parts-of selected field-count struct-ref)))
          (view "music" (filter ly:prob? objects) (each ly:prob-mutable-properties))
          (view "a \\with block" (filter ly:context-mod? objects) (each ly:get-context-mods))
          (view "a context" (filter ly:context-def? objects)
                (each (lambda (context) (ly:context-def-lookup context 'property-ops))))
          (view "a hook" (filter hook? objects) (each hook->list))
          (view "a fluid" (filter fluid-bound? (filter fluid? objects)) (each fluid-ref))
          (view "a port" ports (each port-closed?))
          (view "a port" (remove port-closed? ports) (each port-encoding)))))

;; What else they lead to. The code of an interpreted procedure is a tree of closures, and its variables are a vector.
(define (other-references objects)
  (let ((modules (filter module? objects)))
    (append (map variable-ref (filter variable-bound? (filter variable? objects)))
            (map cdr (append-map entries (map module-obarray modules)))
            (map cdr (append-map entries (map module-submodules modules)))
            (remove procedure? (parts-of (filter program? objects) program-num-free-variables program-free-variable-ref))
            (map ly:music-function-extract (filter ly:music-function? objects))
            (map scope-of (filter ly:output-def? objects)))))

;; All the objects that `root` leads to, less those in `seen` and the inner pairs of lists. They are added to `seen`.
(define (reachable-from root seen)
  (let walk ((next (list root)) (found '()))
    (let ((new (filter (lambda (object) (and (not (hashq-ref seen object)) (hashq-set! seen object #t)))
                       (fold remove next (list symbol? number? null? boolean? macro?)))))
      (if (null? new)
          found
          (walk (append! (flatten-list (map (lambda (view) ((cdr view))) (views-of new))) (other-references new))
                (append new found))))))

;; A procedure that gives `name` once `inspect` gives something else than now. LilyPond's copy takes lists too, and is quick.
(define (watcher name inspect)
  (let ((before (ly:music-deep-copy (inspect))))
    (lambda () (and (not (equal? before (inspect))) name))))

;; Properties are in weak tables. Those of a score's own objects are nobody else's concern.
(define (property-watcher table)
  (let ((keys (map car (entries table))))
    (watcher "a property"
             (lambda ()
               (cons (count symbol? (map car (entries table))) (map hashq-ref (circular-list table) keys))))))

(define known-procedures (make-hash-table 20011))

(define (in-snapshot? procedure) (hashq-ref known-procedures procedure))

;; A procedure that puts back what it can, and then names something that has changed, if anything has.
(define (take-snapshot)
  (let* ((seen (make-hash-table 50021))
         (objects (begin (hashq-set! seen (and (defined? 'source-whash) source-whash) #t)
                         (hashq-set! seen known-procedures #t)
                         (reachable-from (resolve-module '() #f) seen)))
         (variables (filter variable? objects))
         (bound (filter variable-bound? variables))
         (bindings (map variable-ref bound))
         ;; The parser notes in LilyPond's own music, such as \mf, where it was last used.
         (origins (filter-map (lambda (music) (assq 'origin (ly:prob-mutable-properties music))) (filter ly:prob? objects)))
         (places (map cdr origins))
         (strings (filter string? objects))
         (texts (map string-copy strings))
         (tables (filter hash-table? objects))
         (modules (filter module? objects))
         (empty (filter (lambda (table) (null? (entries table))) (remove weak-table? tables)))
         (children (map entries (map module-submodules modules)))
         (watchers
          (cons* (watcher "a variable" (lambda () (count variable-bound? variables)))
                 (watcher "a module" (lambda () (map hash-map->list (circular-list eq?) (map module-obarray modules))))
                 (lambda () (and (not (equal? strings texts)) "a string"))
                 (append (map (lambda (view) (watcher (car view) (cdr view))) (views-of objects))
                         (map property-watcher (filter weak-table? tables))))))
    (for-each hashq-set! (circular-list known-procedures) (filter procedure? objects) (circular-list #t))
    (lambda ()
      (for-each variable-set! bound bindings)
      (for-each set-cdr! origins places)
      (for-each hash-clear! empty)
      (for-each (lambda (table known)
                  (hash-clear! table)
                  (for-each hashq-set! (circular-list table) (map car known) (map cdr known)))
                (map module-submodules modules) children)
      (any (lambda (changed) (changed)) watchers))))
