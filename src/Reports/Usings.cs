global using System.Globalization;
global using TopK.Common;
global using TopK.Messages;
global using TopK.Studies;
global using TopK.Studies.Codecs;
global using TopK.Studies.Keys;
global using TopK.Studies.Ledger;
global using TopK.Studies.Sampling;
