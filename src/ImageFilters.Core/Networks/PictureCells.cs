using System.Numerics;
using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>
/// A network's input. A cell is a square of pixels, by row, column and colour, as (level - 128) / 128, and then the hints, which are the same everywhere.
/// Grey is given as three equal colours, and beyond its border the picture is mirrored.
/// </summary>
internal sealed unsafe class PictureCells(RasterImage image, int side, float[] hints) : Layer(3 * side * side + hints.Length, level: 0)
{
    /// <summary>The pixels by which the first cell starts before the picture.</summary>
    public (int X, int Y) Lead { get; init; }

    /// <summary>The cells that cover the picture, in whole cells of a network's coarsest level.</summary>
    public Area Extent(int levels)
    {
        int unit = 1 << (levels - 1);
        return new(0, 0, Cover(Lead.X + image.Width), Cover(Lead.Y + image.Height));

        int Cover(int pixels) => ((pixels - 1) / (side * unit) + 1) * unit;
    }

    public override void Compute<V>(Area band, FeatureRows output, Scratch scratch)
    {
        float* cells = output.At(band.Left, band.Top);
        FillHints<V>(cells, band.Width);
        for (int row = 0; row < side; row++)
        {
            fixed (byte* samples = &image.Samples[image.Layout.OffsetOf(0, Tile.Mirrored(side * band.Top + row - Lead.Y, 0, image.Height))])
            {
                if (image.BitDepth == 8)
                {
                    Read(samples, band, cells + 3 * side * row);
                }
                else
                {
                    Read((ushort*)samples, band, cells + 3 * side * row);
                }
            }
        }
    }

    [MethodImpl(HotLoop)]
    private void FillHints<V>(float* cells, int count)
        where V : unmanaged, ILanes<V>
    {
        nint channels = Channels;
        float* pattern = stackalloc float[Channels];
        hints.CopyTo(new Span<float>(pattern + 3 * side * side, hints.Length));
        for (float* end = cells + count * channels; cells < end; cells += channels)
        {
            for (nint channel = 0; channel < channels; channel += V.Count)
            {
                V.Load(pattern + channel).Store(cells + channel);
            }
        }
    }

    [MethodImpl(HotLoop)]
    private void Read<T>(T* row, Area band, float* cells)
        where T : unmanaged, IBinaryInteger<T>
    {
        (nint channels, nint pixelStep, nint colourStep) = (Channels, image.Channels, image.Layout.Colours / 3);
        (int width, int pixels, int lead) = (image.Width, side, Lead.X);
        float divisor = image.Layout.MaxSample / 255 * 128;
        for (int column = 0; column < pixels; column++)
        {
            float* cell = cells + 3 * column;
            for (int x = pixels * band.Left + column - lead; x < pixels * band.Right - lead; x += pixels, cell += channels)
            {
                T* pixel = row + ((uint)x < (uint)width ? x : Tile.Mirrored(x, 0, width)) * pixelStep;
                var levels = Vector128.Create(int.CreateTruncating(*pixel), int.CreateTruncating(pixel[colourStep]), int.CreateTruncating(pixel[2 * colourStep]), 0);
                Vector128<float> rgb = Vector128.ConvertToSingle(levels) / divisor - Vector128<float>.One;
                (cell[0], cell[1], cell[2]) = (rgb[0], rgb[1], rgb[2]);
            }
        }
    }
}
