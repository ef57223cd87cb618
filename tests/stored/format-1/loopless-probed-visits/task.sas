begin_version
3
end_version
begin_metric
1
end_metric
10
begin_variable
var0
-1
3
Atom at(home)
Atom at(lake)
Atom at(park)
end_variable
begin_variable
var1
-1
2
Atom packed(cheese)
Atom shelved(cheese)
end_variable
begin_variable
var2
-1
2
Atom packed(bread)
Atom shelved(bread)
end_variable
begin_variable
topq-at
-1
5
diverged
n0
n1
n2
n3
end_variable
begin_variable
topq-uncovered
-1
2
yes
no
end_variable
begin_variable
topq-unvisited-s0
-1
2
yes
no
end_variable
begin_variable
topq-unvisited-s1
-1
2
yes
no
end_variable
begin_variable
topq-unvisited-s2
-1
2
yes
no
end_variable
begin_variable
topq-unvisited-s3
-1
2
yes
no
end_variable
begin_variable
topq-probe
-1
8
idle
p1
p2
p3
p4
p5
p6
found
end_variable
0
begin_state
0
1
1
1
0
1
0
0
0
0
end_state
begin_goal
5
0 2
1 0
2 0
4 0
9 0
end_goal
29
begin_operator
walk__other home lake
0
4
0 0 0 1
0 3 -1 0
0 4 -1 0
0 9 0 1
1
end_operator
begin_operator
walk_home_park__leave_n0
1
9 0
2
0 0 0 2
0 3 1 0
1
end_operator
begin_operator
walk_home_park__leave_n1
1
9 0
2
0 0 0 2
0 3 2 0
1
end_operator
begin_operator
walk_home_park__follow_n2
1
9 0
4
0 0 0 2
0 3 3 4
0 4 -1 1
0 8 0 1
1
end_operator
begin_operator
walk_home_park__free
1
3 0
2
0 0 0 2
0 9 0 1
1
end_operator
begin_operator
walk__other lake home
0
4
0 0 1 0
0 3 -1 0
0 4 -1 0
0 9 0 1
1
end_operator
begin_operator
walk__other lake park
0
4
0 0 1 2
0 3 -1 0
0 4 -1 0
0 9 0 1
1
end_operator
begin_operator
pack_bread__follow_n0
2
0 0
9 0
3
0 2 1 0
0 3 1 2
0 6 0 1
1
end_operator
begin_operator
pack__free bread
2
0 0
3 0
2
0 2 1 0
0 9 0 1
1
end_operator
begin_operator
pack_cheese__leave_n0
2
0 0
9 0
2
0 1 1 0
0 3 1 0
1
end_operator
begin_operator
pack_cheese__follow_n1
2
0 0
9 0
3
0 1 1 0
0 3 2 3
0 7 0 1
1
end_operator
begin_operator
pack__free cheese
2
0 0
3 0
2
0 1 1 0
0 9 0 1
1
end_operator
begin_operator
topq-probe
1
2 0
1
0 9 6 7
0
end_operator
begin_operator
topq-probe-2
1
2 1
1
0 9 6 0
0
end_operator
begin_operator
topq-probe-3
1
1 0
1
0 9 5 6
0
end_operator
begin_operator
topq-probe-4
1
1 1
1
0 9 5 0
0
end_operator
begin_operator
topq-probe-5
1
2 0
1
0 9 4 7
0
end_operator
begin_operator
topq-probe-6
1
2 1
1
0 9 4 7
0
end_operator
begin_operator
topq-probe-7
1
1 0
1
0 9 3 6
0
end_operator
begin_operator
topq-probe-8
1
1 1
1
0 9 3 4
0
end_operator
begin_operator
topq-probe-9
1
0 0
1
0 9 2 3
0
end_operator
begin_operator
topq-probe-10
1
0 2
1
0 9 2 5
0
end_operator
begin_operator
topq-probe-11
1
0 0
1
0 9 1 2
0
end_operator
begin_operator
topq-probe-12
1
0 1
1
0 9 1 0
0
end_operator
begin_operator
topq-probe-13
1
0 2
1
0 9 1 2
0
end_operator
begin_operator
topq-arrive
2
0 2
1 0
2
0 8 0 1
0 9 7 0
0
end_operator
begin_operator
topq-arrive-2
2
0 0
1 0
2
0 7 0 1
0 9 7 0
0
end_operator
begin_operator
topq-arrive-3
2
1 1
2 0
2
0 6 0 1
0 9 7 0
0
end_operator
begin_operator
topq-arrive-4
2
1 1
2 1
2
0 5 0 1
0 9 7 0
0
end_operator
0
