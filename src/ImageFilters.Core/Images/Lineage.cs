namespace ImageFilters;

/// <summary>The picture that a result's first step was given, and the geometry that leads from it to the result.</summary>
internal sealed record Lineage(ImageHandle Original, ImageGeometry Geometry);
