global using System.Globalization;
global using TopK.Common;
global using TopK.Messages;
global using TopK.Messages.Ledger;
global using TopK.Messages.Planning;
global using TopK.Messages.Studies;
