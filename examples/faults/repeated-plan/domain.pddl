; Every plan but the best begins with the best one.
(define (domain bell)
  (:requirements :strips)
  (:predicates (rung))
  (:action ring :parameters () :precondition (and) :effect (rung)))
