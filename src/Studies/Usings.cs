global using System.Collections.Immutable;
global using System.Globalization;
global using TopK.Common;
global using TopK.Messages;
global using TopK.Studies.Attachments;
global using TopK.Studies.Codecs;
global using TopK.Studies.Keys;
global using TopK.Studies.Schema;
