global using System.Globalization;
global using TopK.Common;
global using TopK.Messages;
global using TopK.Studies.Ledger;
global using TopK.Studies.Sampling;
global using TopK.Studies;
