using System.Runtime.Intrinsics;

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

    [MethodImpl(AggressiveOptimization)]
    private static void Read(in Tile tile, RasterImage image, int channel, float* plane)
    {
        PixelLayout layout = image.Layout;
        (int firstX, int endX) = tile.ColumnsInImage();
        (int firstY, int endY) = tile.RowsInImage();
        int channels = layout.Channels;
        int count = endX - firstX;

        // Puts the channel of four pixels into the low byte of four integers: an index with its top bit set gives zero.
        Vector128<byte> spread = (Vector128.Create(0u, 1, 2, 3) * (uint)channels + Vector128.Create(0x80808000 + (uint)channel)).AsByte();
        fixed (byte* samples = image.Samples)
        {
            for (int y = firstY; y < endY; y++)
            {
                int offset = layout.OffsetOf(tile.Left + firstX, tile.Top + y);
                byte* source = samples + offset;
                float* row = plane + tile.Offset(firstX, y);
                nint x = 0;
                if (layout.BitDepth == 16)
                {
                    for (; x < count; x++)
                    {
                        row[x] = ((ushort*)source)[x * channels + channel] / 257f;
                    }
                }

                nint lastVector = Math.Min(count - 4, (image.Samples.Length - offset - Vector128<byte>.Count) / channels - 1);
                for (; x <= lastVector; x += 4)
                {
                    Vector128.ConvertToSingle(Vector128.ShuffleNative(Vector128.Load(source + x * channels), spread).AsInt32()).Store(row + x);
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
