; Vehicles carry parcels between towns. Driving costs the vehicle's fuel, and loading costs 1.
(define (domain deliveries)
  (:requirements :strips :typing :action-costs)
  (:types town vehicle parcel)
  (:predicates
    (at ?v - vehicle ?t - town)
    (lies ?p - parcel ?t - town)
    (in ?p - parcel ?v - vehicle)
    (road ?from ?to - town)
    (fits ?p - parcel ?v - vehicle))
  (:functions (total-cost) (fuel ?v - vehicle))

  (:action drive
    :parameters (?v - vehicle ?from ?to - town)
    :precondition (and (at ?v ?from) (road ?from ?to))
    :effect (and (at ?v ?to) (not (at ?v ?from)) (increase (total-cost) (fuel ?v))))

  (:action load
    :parameters (?p - parcel ?v - vehicle ?t - town)
    :precondition (and (at ?v ?t) (lies ?p ?t) (fits ?p ?v))
    :effect (and (in ?p ?v) (not (lies ?p ?t)) (increase (total-cost) 1)))

  (:action unload
    :parameters (?p - parcel ?v - vehicle ?t - town)
    :precondition (and (at ?v ?t) (in ?p ?v))
    :effect (and (lies ?p ?t) (not (in ?p ?v)) (increase (total-cost) 1))))
