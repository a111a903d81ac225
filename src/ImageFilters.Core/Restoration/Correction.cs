using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>
/// What a network would add to a picture: to each colour, to undo its damage, and to all alike, to undo a blur.
/// How much of each is added depends on the whole picture, so they are kept until that is known: as 16-bit fractions, outside the garbage collector.
/// </summary>
internal sealed unsafe class Correction : IDisposable
{
    public const float StepsInALevel = 128;

    private readonly short* samples;
    private readonly int stride, rows, origin;

    public Correction(int width, int height, int colours, (int X, int Y) lead)
    {
        // Whole blocks from so far before the picture, and room for a vector that starts on the last pixel.
        (Colours, stride, rows) = (colours, lead.X + width + 2 * Lanes.MaxCount, lead.Y + height + Dct.Size);
        origin = lead.Y * stride + lead.X;
        long bytes = (long)stride * rows * (colours + 1) * sizeof(short);
        samples = (short*)NativeMemory.Alloc((nuint)bytes);
        HugePages.Advise(samples, bytes);
    }

    /// <summary>One where the picture is grey, even if it has three channels. The plane after the colours is the detail.</summary>
    public int Colours { get; }

    /// <summary>The root mean square of the colours' correction, in levels.</summary>
    public double Size { get; set; }

    public short* Row(int plane, int y) => samples + origin + ((long)plane * rows + y) * stride;

    /// <summary>The picture's colours on a tile and its margin, with so much of their correction added.</summary>
    public Planes Read(in Tile tile, RasterImage image, double cleaning = 1)
    {
        Planes planes = tile.ReadColours(image);
        for (int colour = 0; colour < planes.Count; colour++)
        {
            Add(tile, colour % Colours, cleaning, planes[colour]);
        }

        tile.RepeatEdges(planes);
        return planes;
    }

    public float* ReadDetail(in Tile tile, double sharpening)
    {
        float* detail = tile.NewZeroPlane();
        Add(tile, Colours, sharpening, detail);
        return detail;
    }

    public void Dispose() => NativeMemory.Free(samples);

    [MethodImpl(HotLoop)]
    private static void Add(short* steps, float share, float* row, nint count)
    {
        float scale = share / StepsInALevel;
        nint x = share == 0 ? count : 0;
        for (; x + 8 <= count; x += 8)
        {
            (Vector128<int> lower, Vector128<int> upper) = Vector128.Widen(Vector128.Load(steps + x));
            (Vector128.Load(row + x) + Vector128.ConvertToSingle(lower) * scale).Store(row + x);
            (Vector128.Load(row + x + 4) + Vector128.ConvertToSingle(upper) * scale).Store(row + x + 4);
        }

        for (; x < count; x++)
        {
            row[x] += steps[x] * scale;
        }
    }

    private void Add(in Tile tile, int plane, double share, float* result)
    {
        (int firstX, int endX) = tile.ColumnsInImage();
        (int firstY, int endY) = tile.RowsInImage();
        for (int y = firstY; y < endY; y++)
        {
            Add(Row(plane, tile.Top + y) + tile.Left + firstX, (float)share, result + tile.Offset(firstX, y), endX - firstX);
        }
    }
}
