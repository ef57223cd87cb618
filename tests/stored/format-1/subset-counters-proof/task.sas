begin_version
3
end_version
begin_metric
1
end_metric
9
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
topq-count-pack-bread
-1
2
x0
x1
end_variable
begin_variable
topq-count-pack-cheese
-1
2
x0
x1
end_variable
begin_variable
topq-count-walk-home-park
-1
2
x0
x1
end_variable
begin_variable
topq-count-walk-home-lake
-1
2
x0
x1
end_variable
begin_variable
topq-count-walk-lake-park
-1
2
x0
x1
end_variable
begin_variable
topq-lock
-1
7
open
t1
t2
t3
t4
t5
t6
end_variable
0
begin_state
0
1
1
0
0
0
0
0
0
end_state
begin_goal
4
0 2
1 0
2 0
8 6
end_goal
21
begin_operator
walk_home_lake__count_0
1
8 0
2
0 0 0 1
0 6 0 1
1
end_operator
begin_operator
walk_home_lake__counted
2
6 1
8 0
1
0 0 0 1
1
end_operator
begin_operator
walk_home_park__count_0
1
8 0
2
0 0 0 2
0 5 0 1
1
end_operator
begin_operator
walk_home_park__counted
2
5 1
8 0
1
0 0 0 2
1
end_operator
begin_operator
walk_lake_home__other
1
8 0
1
0 0 1 0
1
end_operator
begin_operator
walk_lake_park__count_0
1
8 0
2
0 0 1 2
0 7 0 1
1
end_operator
begin_operator
walk_lake_park__counted
2
7 1
8 0
1
0 0 1 2
1
end_operator
begin_operator
pack_bread__count_0
2
0 0
8 0
2
0 2 1 0
0 3 0 1
1
end_operator
begin_operator
pack_bread__counted
3
0 0
3 1
8 0
1
0 2 1 0
1
end_operator
begin_operator
pack_cheese__count_0
2
0 0
8 0
2
0 1 1 0
0 4 0 1
1
end_operator
begin_operator
pack_cheese__counted
3
0 0
4 1
8 0
1
0 1 1 0
1
end_operator
begin_operator
topq-test
3
0 2
1 0
2 0
1
0 8 0 5
0
end_operator
begin_operator
topq-test-2
1
7 0
1
0 8 1 6
0
end_operator
begin_operator
topq-test-3
1
6 0
1
0 8 2 6
0
end_operator
begin_operator
topq-test-4
1
6 1
1
0 8 2 1
0
end_operator
begin_operator
topq-test-5
1
5 0
1
0 8 3 2
0
end_operator
begin_operator
topq-test-6
1
4 0
1
0 8 4 6
0
end_operator
begin_operator
topq-test-7
1
4 1
1
0 8 4 3
0
end_operator
begin_operator
topq-test-8
1
3 0
1
0 8 5 6
0
end_operator
begin_operator
topq-test-9
1
3 1
1
0 8 5 4
0
end_operator
begin_operator
topq-escape-390559ed
1
3 0
4
0 0 0 2
0 1 1 0
0 2 1 0
0 8 0 6
5
end_operator
0
