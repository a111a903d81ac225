using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ImageFilters;

/// <summary>Interleaved samples to float planes on 0..255, with the edge pixel repeated beyond the picture.</summary>
internal static unsafe class TileReader
{
    public static Planes ReadColours(this in Tile tile, RasterImage image)
    {
        Planes planes = tile.NewPlanes(image.Layout.Colours);
        for (int colour = 0; colour < planes.Count; colour++)
        {
            Read(tile, image, colour, planes[colour]);
        }

        return planes;
    }

    public static float* ReadAlpha(this in Tile tile, RasterImage image)
    {
        float* plane = tile.NewPlane();
        Read(tile, image, image.Channels - 1, plane);
        return plane;
    }

    [MethodImpl(HotLoop)]
    private static void Read(in Tile tile, RasterImage image, int channel, float* plane)
    {
        PixelLayout layout = image.Layout;
        (int firstX, int endX) = tile.ColumnsInImage();
        (int firstY, int endY) = tile.RowsInImage();
        int channels = layout.Channels;
        int count = endX - firstX;

        // Each index picks a pixel's sample for the low byte of an integer; the other three bytes are masked off.
        Vector512<byte> spread = (Vector512<int>.Indices * channels + Vector512.Create(channel)).AsByte();
        Vector128<byte> narrow = spread.GetLower().GetLower();
        var twice = Vector256.Create(narrow);
        fixed (byte* samples = image.Samples)
        {
            for (int y = firstY; y < endY; y++)
            {
                int offset = layout.OffsetOf(tile.Left + firstX, tile.Top + y);
                byte* source = samples + offset;
                float* row = plane + tile.Offset(firstX, y);
                if (channel == 0)
                {
                    Prefetch.Bytes(source + (nint)Prefetch.RowsAhead * layout.RowBytes, count * layout.PixelBytes);
                }

                nint x = 0;
                if (layout.BitDepth == 16)
                {
                    for (; x < count; x++)
                    {
                        row[x] = ((ushort*)source)[x * channels + channel] / 257f;
                    }
                }

                // A vector may run past the columns that are needed, which the next row or the repeated edge overwrites, but not past the picture's last byte.
                nint available = image.Samples.Length - offset;
                for (; Avx512Vbmi.IsSupported && x < count && x * channels + Vector512<byte>.Count <= available; x += 16)
                {
                    Vector512.ConvertToSingle(Avx512Vbmi.PermuteVar64x8(Vector512.Load(source + x * channels), spread).AsInt32() & Vector512.Create(0xFF)).Store(row + x);
                }

                for (; Avx2.IsSupported && x < count && (x + 4) * channels + Vector128<byte>.Count <= available; x += 8)
                {
                    var pixels = Vector256.Create(Vector128.Load(source + x * channels), Vector128.Load(source + (x + 4) * channels));
                    Vector256.ConvertToSingle(Avx2.Shuffle(pixels, twice).AsInt32() & Vector256.Create(0xFF)).Store(row + x);
                }

                for (; x < count && x * channels + Vector128<byte>.Count <= available; x += 4)
                {
                    Vector128.ConvertToSingle(Vector128.ShuffleNative(Vector128.Load(source + x * channels), narrow).AsInt32() & Vector128.Create(0xFF)).Store(row + x);
                }

                for (; x < count; x++)
                {
                    row[x] = source[x * channels + channel];
                }
            }
        }

        tile.RepeatEdges(plane);
    }
}
