-- Made-up data in schema 1.
PRAGMA application_id = 1870094960;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE plan_sets (
            plan INTEGER NOT NULL REFERENCES plans ON DELETE CASCADE, key TEXT NOT NULL,
            lines REAL NOT NULL, PRIMARY KEY (plan, key));
INSERT INTO "plan_sets" VALUES(1,'dbf4de8d7e394c56',2.0);
INSERT INTO "plan_sets" VALUES(1,'3b167a1a59d5215e',1.0);
INSERT INTO "plan_sets" VALUES(2,'dbf4de8d7e394c56',2.0);
INSERT INTO "plan_sets" VALUES(2,'305b4b9cfb99e156',1.0);
INSERT INTO "plan_sets" VALUES(2,'3b167a1a59d5215e',1.0);
CREATE TABLE plans (
            id INTEGER PRIMARY KEY AUTOINCREMENT, date TEXT NOT NULL, version INTEGER NOT NULL,
            opens REAL NOT NULL, closes REAL NOT NULL, published_at REAL NOT NULL,
            published_by TEXT NOT NULL, document TEXT NOT NULL, UNIQUE (date, version));
INSERT INTO "plans" VALUES(1,'2026-03-04',1,1.77260399999999952312e+09,1.77261839999999952317e+09,1.79775271201361560823e+09,'','{"version":1,"settings":"version = 1\nday_start = \"06:00\"\nday_end = \"10:00\"\ndocks = 4\n","date":"2026-03-04","orders_date":null,"zones":["All"],"first_open":0,"lower_bound":0.0,"rows_read":2,"notes":["The file has no zone column, so all work is in one zone, All."],"trucks":{"name":["Lyon","Metz"],"departure":[1772618400.0,1772618400.0],"release":[NaN,NaN],"dock":[1,2]},"sets":{"key":["dbf4de8d7e394c56","3b167a1a59d5215e"],"truck":[0,1],"zone":[0,0],"lines":[2.0,1.0],"part":[0,0],"pinned":[-1,-1],"by_hand":[false,false],"wave":[0,2]},"rows":{"row":[2,3],"order":["007","008"],"lines":[2.0,1.0],"order_set":[0,1]}}');
INSERT INTO "plans" VALUES(2,'2026-03-04',2,1.77260400000000023839e+09,1.7726184000000002384e+09,1.79775277494186735156e+09,'','{"version":1,"settings":"version = 1\nday_start = \"06:00\"\nday_end = \"10:00\"\ndocks = 4\n","date":"2026-03-04","orders_date":null,"zones":["All"],"first_open":1,"lower_bound":0.0,"rows_read":3,"notes":["The file has no zone column, so all work is in one zone, All."],"trucks":{"name":["Lyon","Metz"],"departure":[1772618400.0,1772618400.0],"release":[NaN,NaN],"dock":[1,2]},"sets":{"key":["dbf4de8d7e394c56","305b4b9cfb99e156","3b167a1a59d5215e"],"truck":[0,0,1],"zone":[0,0,0],"lines":[2.0,1.0,1.0],"part":[0,-1,0],"pinned":[0,3,-1],"by_hand":[false,true,false],"wave":[0,3,2]},"rows":{"row":[2,3,4],"order":["007","008","009"],"lines":[2.0,1.0,1.0],"order_set":[0,2,1]}}');
CREATE TABLE scenarios (name TEXT PRIMARY KEY, document TEXT NOT NULL);
INSERT INTO "scenarios" VALUES('Early','{"version": 1, "scenario": {"name": "Early", "moves": [{"trucks": ["Lyon"], "cutoff": -60}]}}');
CREATE TABLE site (id INTEGER PRIMARY KEY CHECK (id = 1), settings TEXT NOT NULL);
INSERT INTO "site" VALUES(1,'version = 1
day_start = "06:00"
day_end = "10:00"
docks = 4
');
CREATE TABLE ticks (
            date TEXT NOT NULL, key TEXT NOT NULL, done_at REAL NOT NULL, done_by TEXT NOT NULL,
            PRIMARY KEY (date, key));
INSERT INTO "ticks" VALUES('2026-03-04','dbf4de8d7e394c56',1.79775271209211277966e+09,'');
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('plans',2);
COMMIT;
