using System.Numerics;
using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>
/// A network's input. A cell is a square of pixels, by row, column and colour, as (level - 128) / 128, and then the hints, which are the
/// same everywhere. Grey is given as three equal colours, and beyond its border the picture is mirrored.
/// With an original of the same layout, the square's differences from it, original less picture, come before the hints.
/// </summary>
internal sealed unsafe class PictureCells(RasterImage image, int side, float[] hints, RasterImage? original = null)
    : Layer((original is null ? 3 : 6) * side * side + hints.Length, level: 0)
{
    private readonly int samplesOfCell = 3 * side * side;

    public float[] Hints => hints;

    /// <summary>The pixel at which the first cell starts. It may lie outside the picture.</summary>
    public (int X, int Y) Start { get; init; }

    /// <summary>The cells that cover the picture, in whole cells of a network's coarsest level.</summary>
    public Area Extent(int levels)
    {
        int unit = 1 << (levels - 1);
        return new(0, 0, Cover(Start.X, image.Width), Cover(Start.Y, image.Height));

        int Cover(int start, int pixels) => ((pixels - 1 - start) / (side * unit) + 1) * unit;
    }

    public override void Compute<V>(Area band, FeatureRows output, float* workspace)
    {
        float* cells = output.At(band.Left, band.Top);
        FillHints<V>(cells, band.Width);
        Read(image, band, cells);
        if (original is not null)
        {
            Read(original, band, cells + samplesOfCell);
            SubtractPicture(cells, band.Width);
        }
    }

    [MethodImpl(HotLoop)]
    private void SubtractPicture(float* cells, int count)
    {
        (nint channels, nint samples) = (Channels, samplesOfCell);
        for (float* end = cells + count * channels; cells < end; cells += channels)
        {
            for (nint at = 0; at < samples; at++)
            {
                cells[samples + at] -= cells[at];
            }
        }
    }

    private void Read(RasterImage picture, Area band, float* cells)
    {
        fixed (byte* samples = picture.Samples)
        {
            byte** rows = stackalloc byte*[side];
            for (int row = 0; row < side; row++)
            {
                int y = Tile.Mirrored(Start.Y + side * band.Top + row, 0, image.Height);
                rows[row] = samples + image.Layout.OffsetOf(0, y);
            }

            (int first, int end) = side == 2 && image.BitDepth == 8 ? ReadInner(rows[0], rows[1], band, cells) : (band.Left, band.Left);
            Read(rows, band with { Right = first }, cells);
            Read(rows, band with { Left = end }, cells + (end - band.Left) * Channels);
        }
    }

    private void Read(byte** rows, Area band, float* cells)
    {
        for (int row = 0; row < side; row++, cells += 3 * side)
        {
            if (image.BitDepth == 8)
            {
                Read(rows[row], band, cells);
            }
            else
            {
                Read((ushort*)rows[row], band, cells);
            }
        }
    }

    /// <summary>
    /// Reads those cells of 2x2 pixels that have eight bytes of their rows from their left pixel on, and says which they are.
    /// </summary>
    [MethodImpl(HotLoop)]
    private (int First, int End) ReadInner(byte* upper, byte* lower, Area band, float* cells)
    {
        (int pixelStep, int colourStep, int lastOffset) = (image.Channels, image.Layout.Colours / 3, image.Layout.RowBytes - sizeof(ulong));
        (int first, int step) = (band.Left, 2 * pixelStep);
        int offset = (Start.X + 2 * first) * pixelStep;
        for (; first < band.Right && offset < 0; offset += step)
        {
            first++;
        }

        // Each index picks a sample for the low byte of an integer. Those of the other three are out of range, which gives zeros.
        int* picks = stackalloc int[12];
        for (int at = 0; at < 12; at++)
        {
            picks[at] = ~0x7F7F7FFF | (at / 6 * sizeof(ulong) + at / 3 % 2 * pixelStep + at % 3 * colourStep);
        }

        Vector128<byte> early = Vector128.Load(picks).AsByte(), middle = Vector128.Load(picks + 4).AsByte();
        Vector128<byte> late = Vector128.Load(picks + 8).AsByte();
        (int end, nint channels) = (first, Channels);
        float* cell = cells + (first - band.Left) * channels;
        for (; end < band.Right && offset <= lastOffset; end++, offset += step, cell += channels)
        {
            ulong above = Unsafe.ReadUnaligned<ulong>(upper + offset), below = Unsafe.ReadUnaligned<ulong>(lower + offset);
            Vector128<byte> both = Vector128.Create(above, below).AsByte();
            Centred(both, early).Store(cell);
            Centred(both, middle).Store(cell + 4);
            Centred(both, late).Store(cell + 8);
        }

        return (first, end);

        [MethodImpl(AggressiveInlining)]
        static Vector128<float> Centred(Vector128<byte> samples, Vector128<byte> picks) =>
            Vector128.ConvertToSingle(Vector128.Shuffle(samples, picks).AsInt32()) * (1f / 128) - Vector128<float>.One;
    }

    [MethodImpl(HotLoop)]
    private void FillHints<V>(float* cells, int count)
        where V : unmanaged, ILanes<V>
    {
        nint channels = Channels;
        float* pattern = stackalloc float[Channels];
        hints.CopyTo(new Span<float>(pattern + (original is null ? 1 : 2) * samplesOfCell, hints.Length));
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
        (int width, int pixels) = (image.Width, side);
        float divisor = image.Layout.MaxSample / 255 * 128;
        for (int column = 0; column < pixels; column++)
        {
            int x = Start.X + pixels * band.Left + column;
            for (float* cell = cells + 3 * column, end = cell + band.Width * channels; cell < end; x += pixels, cell += channels)
            {
                T* pixel = row + ((uint)x < (uint)width ? x : Tile.Mirrored(x, 0, width)) * pixelStep;
                (T red, T green, T blue) = (*pixel, pixel[colourStep], pixel[2 * colourStep]);
                var levels = Vector128.Create(int.CreateTruncating(red), int.CreateTruncating(green), int.CreateTruncating(blue), 0);
                Vector128<float> rgb = Vector128.ConvertToSingle(levels) / divisor - Vector128<float>.One;
                (cell[0], cell[1], cell[2]) = (rgb[0], rgb[1], rgb[2]);
            }
        }
    }
}
