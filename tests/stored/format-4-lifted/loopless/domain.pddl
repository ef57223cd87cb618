; Written by topq. All that it has added is named topq-..., and the plans are facts of the problem.
(define (domain picnic-topq)
  (:requirements :adl :typing :derived-predicates)
  (:types place food topq-state topq-node)
  (:constants home - place)
  (:predicates (at ?p - place) (path ?from ?to - place) (shelved ?f - food) (packed ?f - food)
    ; An atom holds in the listed state ?s. The path has been in ?s, and has left it.
    (topq-has-at ?s - topq-state ?p - place) (topq-has-shelved ?s - topq-state ?f - food)
    (topq-has-packed ?s - topq-state ?f - food) (topq-visited ?s - topq-state)
    (topq-differs ?s - topq-state) (topq-repeats ?s - topq-state) (topq-loop)
    ; The path is at node ?n of the plans' tree. This action leads into node ?n.
    (topq-at ?n - topq-node) (topq-edge ?n ?m - topq-node) (topq-next ?n - topq-node)
    (topq-to-walk ?n - topq-node ?from ?to - place) (topq-to-pack ?n - topq-node ?f - food))
  ; The current state differs from the listed state ?s in some atom.
  (:derived (topq-differs ?s - topq-state)
    (or (exists (?p - place)
          (or (and (at ?p) (not (topq-has-at ?s ?p))) (and (topq-has-at ?s ?p) (not (at ?p)))))
        (exists (?f - food) (or (and (shelved ?f) (not (topq-has-shelved ?s ?f)))
                                (and (topq-has-shelved ?s ?f) (not (shelved ?f)))))
        (exists (?f - food) (or (and (packed ?f) (not (topq-has-packed ?s ?f)))
                                (and (topq-has-packed ?s ?f) (not (packed ?f)))))))
  ; The path has a loop if it is in a listed state in which it has been before.
  (:derived (topq-repeats ?s - topq-state) (and (topq-visited ?s) (not (topq-differs ?s))))
  (:derived (topq-loop) (exists (?s - topq-state) (topq-repeats ?s)))
  ; A listed plan goes on to node ?m from here.
  (:derived (topq-next ?m - topq-node)
    (exists (?n - topq-node) (and (topq-at ?n) (topq-edge ?n ?m))))

  (:action walk :parameters (?from ?to - place)
    :precondition (and (at ?from) (path ?from ?to)
      (not (topq-loop)))  ; No second visit.
    :effect (and (at ?to) (not (at ?from))
      ; If this leaves a listed state, mark that as visited.
      (forall (?s - topq-state)
        (when (and (topq-has-at ?s ?from) (not (topq-differs ?s))) (topq-visited ?s)))
      ; Follow the listed plans, or leave them.
      (forall (?n - topq-node) (when (topq-at ?n) (not (topq-at ?n))))
      (forall (?n - topq-node)
        (when (and (topq-next ?n) (topq-to-walk ?n ?from ?to)) (topq-at ?n)))))

  (:action pack :parameters (?f - food)
    :precondition (and (at home) (shelved ?f)
      (not (topq-loop)))  ; No second visit.
    :effect (and (packed ?f) (not (shelved ?f))
      ; If this leaves a listed state, mark that as visited.
      (forall (?s - topq-state)
        (when (and (topq-has-at ?s home) (topq-has-shelved ?s ?f) (not (topq-differs ?s)))
          (topq-visited ?s)))
      ; Follow the listed plans, or leave them.
      (forall (?n - topq-node) (when (topq-at ?n) (not (topq-at ?n))))
      (forall (?n - topq-node) (when (and (topq-next ?n) (topq-to-pack ?n ?f)) (topq-at ?n))))))
