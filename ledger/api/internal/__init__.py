"""What the command and the web page may use besides the public API.

None of it is promised to other programs. Import-linter keeps the front ends out of all that lies
below, so a new need becomes an operation here, and not a new public name.

| Module | For |
|---|---|
| `assessment` | What a tranche's check needs, and the ratio that the results give |
| `backend` | An open ledger: look-ups for pages, and writes from forms, flags and uploads |
| `entry_forms` | The entry types, their fields, and the files that can be read |
| `lookups` | People's names, and a tranche's assessment, kept for reuse |
| `names` | The plans, people and grades that a ledger knows |
| `overview` | What the first page shows |
| `plan_forms` | A plan's settings and the shapes of condition, described for a form |
| `plan_status` | How far each plan, round and tranche has come |
| `preview` | A dry run's result, arranged for reading |
| `reports` | The reports and their options |
| `storage` | A ledger's permissions and safeguards, and the proposals that it has recorded |
| `values` | Reading and quoting what a user typed |
"""
