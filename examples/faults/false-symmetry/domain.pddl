; The two keys are symmetric, and the action before them has a conditional effect.
(define (domain keys)
  (:requirements :strips :conditional-effects)
  (:predicates (has ?key) (unlocked) (inside))
  (:action enter :parameters () :precondition (and) :effect (when (unlocked) (inside)))
  (:action take :parameters (?key) :precondition (and) :effect (has ?key))
  (:action unlock :parameters (?key) :precondition (has ?key) :effect (unlocked)))
