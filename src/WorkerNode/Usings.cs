global using TopK.Common;
global using TopK.Messages;
global using TopK.Studies;
global using TopK.Studies.Attachments;
global using TopK.Studies.Codecs;
global using TopK.Studies.Keys;
