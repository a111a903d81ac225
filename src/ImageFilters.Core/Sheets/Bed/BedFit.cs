namespace ImageFilters.Sheets;

/// <summary>An object on a bed, fitted to the picture.</summary>
/// <param name="Outline">A rectangle, in cells.</param>
/// <param name="IsPrint">It may be only print, such as a paragraph or a table, on the ground's own paper.</param>
/// <param name="IsOnEdges">All its sides in view, or all but one, lie on straight edges, so its angle is exact.</param>
internal readonly record struct BedFit(Quad Outline, bool IsPrint, bool IsOnEdges);
