; One road runs from the depot past the mill and the farm to the port. Only the truck takes the piano.
(define (problem monday)
  (:domain deliveries)
  (:objects
    depot mill farm port - town
    truck van - vehicle
    piano flour seed fish - parcel)
  (:init
    (road depot mill) (road mill depot)
    (road mill farm) (road farm mill)
    (road farm port) (road port farm)
    (at truck depot) (= (fuel truck) 3)
    (at van port) (= (fuel van) 2)
    (fits piano truck) (fits flour truck) (fits seed truck) (fits fish truck)
    (fits flour van) (fits seed van) (fits fish van)
    (lies piano depot) (lies seed depot) (lies flour mill) (lies fish port))
  (:goal (and (lies piano farm) (lies seed mill) (lies flour farm) (lies fish farm)))
  (:metric minimize (total-cost)))
