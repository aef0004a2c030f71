global using System.Globalization;
global using System.Runtime.CompilerServices;
global using TopK.Common;
global using TopK.Data.Columns;
global using TopK.Data.Comparisons;
global using TopK.Data.Evidence;
global using TopK.Data.Readings;
global using TopK.Data.Tables;
