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
topq-chosen
-1
2
yes
no
end_variable
begin_variable
topq-allowed-pack-bread
-1
2
any
x0
end_variable
begin_variable
topq-allowed-pack-cheese
-1
2
any
x0
end_variable
begin_variable
topq-allowed-walk-home-park
-1
2
any
x0
end_variable
begin_variable
topq-allowed-walk-home-lake
-1
2
any
x0
end_variable
begin_variable
topq-allowed-walk-lake-park
-1
2
any
x0
end_variable
0
begin_state
0
1
1
1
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
3 0
end_goal
11
begin_operator
walk_home_lake__unlimited
2
3 0
7 0
1
0 0 0 1
1
end_operator
begin_operator
walk_home_park__unlimited
2
3 0
6 0
1
0 0 0 2
1
end_operator
begin_operator
walk_lake_home__other
1
3 0
1
0 0 1 0
1
end_operator
begin_operator
walk_lake_park__unlimited
2
3 0
8 0
1
0 0 1 2
1
end_operator
begin_operator
pack_bread__unlimited
3
0 0
3 0
4 0
1
0 2 1 0
1
end_operator
begin_operator
pack_cheese__unlimited
3
0 0
3 0
5 0
1
0 1 1 0
1
end_operator
begin_operator
topq-choose
0
3
0 3 1 0
0 6 0 1
0 8 0 1
0
end_operator
begin_operator
topq-choose-2
0
3
0 3 1 0
0 6 0 1
0 7 0 1
0
end_operator
begin_operator
topq-choose-3
0
2
0 3 1 0
0 5 0 1
0
end_operator
begin_operator
topq-choose-4
0
2
0 3 1 0
0 4 0 1
0
end_operator
begin_operator
topq-escape-e615be8d
0
4
0 0 0 2
0 1 1 0
0 2 1 0
0 3 1 0
5
end_operator
0
