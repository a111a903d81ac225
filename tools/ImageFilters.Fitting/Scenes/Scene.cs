namespace ImageFilters.Fitting;

/// <summary>A drawn photograph or scan of sheets, with the truth about them.</summary>
/// <param name="Picture">The photograph or scan.</param>
/// <param name="Kind">What the sheets lie on.</param>
/// <param name="Corners">For each sheet in reading order, x and y of its corners, clockwise from its top left.</param>
public sealed record Scene(RasterImage Picture, string Kind, double[][] Corners)
{
    /// <summary>The greatest distance from a true corner to the nearest corner of a result, in the pixels of the result's source.</summary>
    public static double CornerError(RasterImage result, double[] corners)
    {
        ImageGeometry geometry = result.Lineage.Geometry;
        (double X, double Y)[] own = [(0, 0), (result.Width, 0), (result.Width, result.Height), (0, result.Height)];
        (double X, double Y)[] found = [.. own.Select(at => geometry.LocateStored(at.X, at.Y))];
        return corners.Chunk(2).Max(truth => found.Min(at => double.Hypot(at.X - truth[0], at.Y - truth[1])));
    }

    /// <summary>
    /// The greatest distance from an edge of a result to the true edge, as a share of the result's size across that edge.
    /// </summary>
    public static double EdgeError(RasterImage result, double[] corners)
    {
        ImageGeometry geometry = result.Lineage.Geometry;
        (double X, double Y)[] shares = [.. corners.Chunk(2).Select(at => geometry.Locate(at[0], at[1]))
            .Select(at => (at.X / result.Width, at.Y / result.Height))];
        (double X, double Y)[] square = [(0, 0), (1, 0), (1, 1), (0, 1)];
        return square.Max(corner => shares.Min(at => Math.Max(Math.Abs(at.X - corner.X), Math.Abs(at.Y - corner.Y))));
    }

    /// <summary>By what share the ratio of a result's long side to its short one differs from a page's.</summary>
    public static double ProportionError(RasterImage result, RasterImage page) => Math.Abs(Elongation(result) / Elongation(page) - 1);

    /// <summary>Whether a result has been corrected for perspective.</summary>
    public static bool IsWarped(RasterImage result) => !result.Geometry.IsAffine;

    internal static double[] CornersOf(Homography unitSquareToPicture)
    {
        (double X, double Y)[] square = [(0, 0), (1, 0), (1, 1), (0, 1)];
        return [.. square.Select(at => unitSquareToPicture.Apply(at.X, at.Y)).SelectMany(at => new[] { at.X, at.Y })];
    }

    private static double Elongation(RasterImage image) =>
        Math.Max(image.Width, image.Height) / (double)Math.Min(image.Width, image.Height);
}
