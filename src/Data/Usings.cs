global using System.Globalization;
global using TopK.Common;
