using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImageFilters.Fitting;

/// <summary>The score of a deblurred picture. A blur's centre cannot be known, so the picture is first moved to fit its truth.</summary>
public static class AlignedScore
{
    private const int Margin = 20, MostQuarters = 4 * 16;

    /// <summary>
    /// The PSNR of two 8-bit pictures without a margin of 20 pixels, after the best move of up to 16 pixels, in quarters.
    /// </summary>
    public static double Psnr(RasterImage result, RasterImage truth)
    {
        (float[] moved, float[] still) = (Levels(result), Levels(truth));
        (int X, int Y) best = default;

        // From coarse to fine, and on fewer rows while the steps are coarse.
        foreach ((int step, int reach, int rowStep) in ((int, int, int)[])[(8, 8, 23), (4, 2, 7), (2, 1, 3), (1, 1, 1)])
        {
            IEnumerable<int> steps = Enumerable.Range(-reach, 2 * reach + 1);
            best = (from down in steps from right in steps select (X: best.X + step * right, Y: best.Y + step * down))
                .Where(move => Math.Max(Math.Abs(move.X), Math.Abs(move.Y)) <= MostQuarters)
                .MinBy(move => SquaredError(moved, still, truth.Layout, move, rowStep));
        }

        return 10 * Math.Log10(255 * 255 / SquaredError(moved, still, truth.Layout, best, rowStep: 1));
    }

    private static float[] Levels(RasterImage image) => Array.ConvertAll(image.Samples, level => (float)level);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SquaredError(float[] moved, float[] still, PixelLayout layout, (int X, int Y) quarters, int rowStep)
    {
        (int pixel, int row) = (layout.Channels, layout.RowBytes);
        int shift = (quarters.Y >> 2) * row + (quarters.X >> 2) * pixel;
        (Vector<float> across, Vector<float> down) = (new((quarters.X & 3) / 4f), new((quarters.Y & 3) / 4f));
        (double sum, long count) = (0, 0);
        for (int y = Margin; y < layout.Height - Margin; y += rowStep)
        {
            for (int at = y * row + Margin * pixel, end = (y + 1) * row - Margin * pixel; at < end; at += Vector<float>.Count)
            {
                var upper = Vector.Lerp(new Vector<float>(moved, at + shift), new(moved, at + shift + pixel), across);
                var lower = Vector.Lerp(new Vector<float>(moved, at + shift + row), new(moved, at + shift + row + pixel), across);
                Vector<float> error = Vector.Lerp(upper, lower, down) - new Vector<float>(still, at);
                sum += Vector.Sum(error * error & Vector.LessThan<float>(Vector<float>.Indices, new(end - at)));
            }

            count += row - 2 * Margin * pixel;
        }

        return sum / count;
    }
}
