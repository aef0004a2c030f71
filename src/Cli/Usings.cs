global using System.Globalization;
global using TopK.Messages;
global using TopK.Messages.Studies;
