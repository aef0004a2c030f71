global using TopK.Common;
global using TopK.Messages;
global using TopK.Messages.Ledger;
global using TopK.Messages.Studies;
