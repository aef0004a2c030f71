namespace TopK.Reports;

/// <summary>Draws a cell's first graph again, since reports run no model themselves. Null where it cannot be drawn.</summary>
public delegate IEnumerable<(int A, int B, bool IsAdded)>? GraphSource(StudyDefinition study, Cell cell);
