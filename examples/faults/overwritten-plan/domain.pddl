; The two actions are independent, so there are two best plans.
(define (domain morning)
  (:requirements :strips)
  (:predicates (hungry) (fed) (awake))
  (:action eat :parameters () :precondition (hungry) :effect (and (fed) (not (hungry))))
  (:action wake :parameters () :precondition (and) :effect (awake)))
