global using TopK.Common;
global using TopK.Messages;
global using TopK.Studies.Ledger;
global using TopK.Studies;
