namespace ImageFilters.Codecs;

/// <summary>The tags that tie a GeoTIFF's pixels to the map.</summary>
internal static class GeoTiffGeometry
{
    public const string Name = "the GeoTIFF map coordinates";

    private const int RasterTypeKey = 1025, PixelIsPoint = 2;

    public static TiffField[] Fields { get; } =
    [
        TiffField.ModelPixelScale, TiffField.ModelTiepoints, TiffField.ModelTransformation,
        TiffField.GeoKeys, TiffField.GeoDoubles, TiffField.GeoText,
    ];

    public static void Apply(TagTree tags, ImageGeometry geometry, List<string> removed)
    {
        if (tags.Remove(TiffField.RationalPolynomials, TiffField.IntergraphMatrix))
        {
            removed.Add("the GeoTIFF's sensor model or Intergraph matrix");
        }

        // The tags can hold an affine map only.
        if (!geometry.IsAffine && tags.Remove(Fields))
        {
            removed.Add(Name);
        }

        double[] scale = tags[TiffField.ModelPixelScale]?.Reals() ?? [];
        double[] ties = tags[TiffField.ModelTiepoints]?.Reals() ?? [];
        double[] matrix = tags[TiffField.ModelTransformation]?.Reals() ?? [];

        // Raster coordinates count from the first pixel's corner, or from its centre.
        double[] keys = tags[TiffField.GeoKeys]?.Reals() ?? [];
        double half = keys.Chunk(4).Skip(1).Any(key => key is [RasterTypeKey, 0, _, PixelIsPoint]) ? 0.5 : 0;
        Affine map = Affine.Shift(half, half).Then(geometry.Map).Then(Affine.Shift(-half, -half));

        if (scale.Length >= 2 && ties.Length == 6 && geometry.IsTurned)
        {
            // A scale cannot say that north is no longer up.
            matrix =
            [
                scale[0], 0, 0, ties[3] - ties[0] * scale[0],
                0, -scale[1], 0, ties[4] + ties[1] * scale[1],
                0, 0, 0, ties[5],
                0, 0, 0, 1,
            ];
            tags.Remove(TiffField.ModelPixelScale, TiffField.ModelTiepoints);
        }
        else if (ties.Length >= 6)
        {
            for (int at = 0; at + 6 <= ties.Length; at += 6)
            {
                (ties[at], ties[at + 1]) = map.Apply(ties[at], ties[at + 1]);
            }

            tags[TiffField.ModelTiepoints] = Tag.OfDoubles(ties);
        }

        if (scale.Length >= 2)
        {
            (double across, double down) = geometry.Measure(1 / scale[0], 1 / scale[1]);
            tags.Update(TiffField.ModelPixelScale, Tag.OfDoubles([1 / across, 1 / down, .. scale[2..]]));
        }

        if (matrix.Length == 16)
        {
            tags[TiffField.ModelTransformation] = Tag.OfDoubles(Follow(matrix, map.Inverse));
        }
    }

    /// <summary>The matrix that takes today's pixels to the map coordinates that the old one took the stored pixels to.</summary>
    private static double[] Follow(double[] matrix, Affine back)
    {
        for (int row = 0; row < 12; row += 4)
        {
            (double across, double down) = (matrix[row], matrix[row + 1]);
            matrix[row] = across * back.XX + down * back.YX;
            matrix[row + 1] = across * back.XY + down * back.YY;
            matrix[row + 3] += across * back.X0 + down * back.Y0;
        }

        return matrix;
    }
}
