PRAGMA application_id = 1162955841;
PRAGMA user_version = 1;
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE users (folded TEXT PRIMARY KEY, name TEXT NOT NULL, role TEXT NOT NULL, hash TEXT NOT NULL);
CREATE TABLE sessions (digest TEXT PRIMARY KEY, user TEXT NOT NULL, csrf TEXT NOT NULL,
        started REAL NOT NULL, seen REAL NOT NULL);
CREATE TABLE attempts (user TEXT NOT NULL, address TEXT NOT NULL, time REAL NOT NULL);
CREATE TABLE proposals (id TEXT PRIMARY KEY, ledger TEXT NOT NULL, actor TEXT NOT NULL,
        time REAL NOT NULL, content TEXT NOT NULL, state TEXT NOT NULL,
        decided_by TEXT, remark TEXT, batch INTEGER);
CREATE TABLE uploads (proposal TEXT NOT NULL REFERENCES proposals ON DELETE CASCADE,
        number INTEGER NOT NULL, content BLOB NOT NULL, PRIMARY KEY (proposal, number));
INSERT INTO settings VALUES ('four_eyes', 'on');
INSERT INTO users VALUES ('rui', 'rui', 'recorder', '$argon2id$v=19$m=8,t=1,p=1$01AnKrAC3G2f+y6eqswb9g$DqimxioaTpgJAS/lxDpewP+eLrwHmE3txpKPok8+ZpY');
INSERT INTO users VALUES ('an', 'an', 'approver', '$argon2id$v=19$m=8,t=1,p=1$PX+MrEiZfAgWzbbmG4BWwQ$H7z8T48i891M3EtvrJ+Qk9G+0Y7hnWnCoEU2OmOzUb4');
INSERT INTO proposals VALUES ('entry', 'THE LEDGER', 'rui', 1748912400.0,
    '{"kind": "entry", "type": "distribution", "typed": {"date": ["2025-05-20"], "per": ["10"], "cash": ["4"], "bonus": ["3"]}, "reason": "2025-031", "files": []}',
    'waiting', NULL, NULL, NULL);
INSERT INTO proposals VALUES ('upload', 'THE LEDGER', 'rui', 1748912400.0,
    '{"kind": "upload", "type": null, "typed": {"type": ["rating"], "date": ["2025-04-18"]}, "reason": null, "files": ["ratings.csv"]}',
    'waiting', NULL, NULL, NULL);
INSERT INTO proposals VALUES ('rejected', 'THE LEDGER', 'rui', 1748912400.0,
    '{"kind": "entry", "type": "distribution", "typed": {"date": ["2025-05-20"], "per": ["10"], "cash": ["4"], "bonus": ["3"]}, "reason": "2025-031", "files": []}',
    'rejected', 'an', 'not yet', NULL);
INSERT INTO uploads VALUES ('upload', 0, CAST('participant,year,grade
E1,2024,C' AS BLOB));
