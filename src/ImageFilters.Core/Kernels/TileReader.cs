using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ImageFilters;

/// <summary>Interleaved samples to float planes on 0..255, with the edge pixel repeated beyond the picture.</summary>
internal static unsafe class TileReader
{
    public static Planes ReadColours(this in Tile tile, RasterImage image)
    {
        Planes planes = tile.NewPlanes(image.Layout.Colours);
        Read(tile, image, channel: 0, planes);
        return planes;
    }

    public static float* ReadAlpha(this in Tile tile, RasterImage image)
    {
        float* plane = tile.NewPlane();
        Read(tile, image, image.Channels - 1, new Planes(plane));
        return plane;
    }

    /// <summary>Reads one channel, or the three that start with it.</summary>
    [MethodImpl(HotLoop)]
    private static void Read(in Tile tile, RasterImage image, int channel, Planes planes)
    {
        PixelLayout layout = image.Layout;
        (int firstX, int endX) = tile.ColumnsInImage();
        (int firstY, int endY) = tile.RowsInImage();
        (nint channels, nint count) = (layout.Channels, endX - firstX);
        fixed (byte* samples = image.Samples)
        {
            for (int y = firstY; y < endY; y++)
            {
                int offset = layout.OffsetOf(tile.Left + firstX, tile.Top + y), at = tile.Offset(firstX, y);
                byte* source = samples + offset;
                var rows = new Planes(planes.First + at, planes.Second + at, planes.Third + at);
                Prefetch.Bytes(source + (nint)Prefetch.RowsAhead * layout.RowBytes, count * layout.PixelBytes);
                int bytesLeft = image.Samples.Length - offset - channel;
                nint done = layout.BitDepth == 8 ? ReadVectors(source + channel, channels, count, bytesLeft, rows) : 0;
                for (int colour = 0; done < count && colour < rows.Count; colour++)
                {
                    float* row = rows[colour];
                    for (nint x = done, sample = done * channels + channel + colour; x < count; x++, sample += channels)
                    {
                        row[x] = layout.BitDepth == 8 ? source[sample] : ((ushort*)source)[sample] / 257f;
                    }
                }
            }
        }

        tile.RepeatEdges(planes);
    }

    /// <summary>
    /// Returns how many pixels it has read. A vector may run past the columns that are needed, which the next row or the repeated edge
    /// overwrites, but not past the bytes that are available.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static nint ReadVectors(byte* source, nint channels, nint count, nint available, Planes rows)
    {
        // Each index picks a pixel's sample for the low byte of an integer. Those of the other three are out of range, which gives zeros.
        Vector128<byte> red = (Vector128<int>.Indices * (int)channels + Vector128.Create(unchecked((int)0x80808000))).AsByte();
        Vector128<byte> green = red + Vector128<byte>.One, blue = green + Vector128<byte>.One;
        byte* last = source + available - Vector128<byte>.Count;
        (nint x, nint four, bool isColour) = (0, 4 * channels, rows.Count == 3);
        if (Avx2.IsSupported)
        {
            Vector256<byte> reds = Vector256.Create(red), greens = Vector256.Create(green), blues = Vector256.Create(blue);
            for (; x < count && source + four <= last; x += 8, source += 2 * four)
            {
                var pixels = Vector256.Create(Vector128.Load(source), Vector128.Load(source + four));
                Vector256.ConvertToSingle(Avx2.Shuffle(pixels, reds).AsInt32()).Store(rows.First + x);
                if (isColour)
                {
                    Vector256.ConvertToSingle(Avx2.Shuffle(pixels, greens).AsInt32()).Store(rows.Second + x);
                    Vector256.ConvertToSingle(Avx2.Shuffle(pixels, blues).AsInt32()).Store(rows.Third + x);
                }
            }
        }

        for (; x < count && source <= last; x += 4, source += four)
        {
            Vector128<byte> pixels = Vector128.Load(source);
            Vector128.ConvertToSingle(Vector128.Shuffle(pixels, red).AsInt32()).Store(rows.First + x);
            if (isColour)
            {
                Vector128.ConvertToSingle(Vector128.Shuffle(pixels, green).AsInt32()).Store(rows.Second + x);
                Vector128.ConvertToSingle(Vector128.Shuffle(pixels, blue).AsInt32()).Store(rows.Third + x);
            }
        }

        return x;
    }
}
