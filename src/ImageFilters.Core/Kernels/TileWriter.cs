using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>Float planes to interleaved samples: clamped, then rounded half up.</summary>
internal sealed unsafe class TileWriter(PixelLayout layout)
{
    public PixelLayout Layout { get; } = layout;

    public byte[] Samples { get; } = layout.Allocate();

    /// <summary>Tile pixel (x, y) goes to (factor x + phaseX, factor y + phaseY), so an enlargement writes one phase at a time.</summary>
    [MethodImpl(HotLoop)]
    public void Write<V>(in Tile tile, Planes colours, float* alpha, int factor = 1, int phaseX = 0, int phaseY = 0)
        where V : unmanaged, ILanes<V>
    {
        int used = tile.Scratch.Used;
        uint* packed = tile.Scratch.Take<uint>(tile.Stride);
        fixed (byte* samples = Samples)
        {
            for (int y = 0; y < tile.Height; y++)
            {
                byte* destination = samples + Layout.OffsetOf(tile.Left * factor + phaseX, (tile.Top + y) * factor + phaseY);
                Prefetch.Bytes(destination + (nint)Prefetch.RowsAhead * factor * Layout.RowBytes, tile.Width * factor * Layout.PixelBytes);
                if (Layout.BitDepth == 8)
                {
                    PackBytes<V>(colours, alpha, tile.Offset(0, y), tile.Width, (float*)packed);
                    WriteBytes(packed, destination, tile.Width, Layout.Channels, factor);
                    continue;
                }

                for (int channel = 0; channel < Layout.Channels; channel++)
                {
                    float* plane = channel < Layout.Colours ? colours[channel] : alpha;
                    WriteWords(plane + tile.Offset(0, y), (ushort*)destination + channel, tile.Width, factor * Layout.Channels);
                }
            }
        }

        tile.Scratch.Used = used;
    }

    /// <summary>Puts each channel's value into its byte of a 32-bit pixel.</summary>
    [MethodImpl(HotLoop)]
    private static void PackBytes<V>(Planes colours, float* alpha, nint start, int count, float* packed)
        where V : unmanaged, ILanes<V>
    {
        bool isGrey = colours.Count == 1;
        for (nint x = 0, at = start; x < count; x += V.Count, at += V.Count)
        {
            V pixel = ToByte<V>(colours.First + at);
            if (!isGrey)
            {
                pixel |= V.ShiftBitsLeft(ToByte<V>(colours.Second + at), 8) | V.ShiftBitsLeft(ToByte<V>(colours.Third + at), 16);
            }

            (alpha is null ? pixel : pixel | V.ShiftBitsLeft(ToByte<V>(alpha + at), isGrey ? 8 : 24)).Store(packed + x);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V ToByte<V>(float* value)
        where V : unmanaged, ILanes<V> => V.NumberAsBits(Lanes.Clamp<V>(V.Load(value), 0f, 255f) + 0.5f);

    [MethodImpl(HotLoop)]
    private static void WriteBytes(uint* packed, byte* destination, int count, int channels, int factor)
    {
        nint x = 0;
        if (channels == 3 && factor == 1)
        {
            // Sixteen bytes are stored for four pixels, so the last two pixels are left to the plain loop.
            Vector128<byte> dropFourth = Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
            for (; x + 6 <= count; x += 4)
            {
                Vector128.Shuffle(Vector128.Load(packed + x).AsByte(), dropFourth).Store(destination + 3 * x);
            }
        }
        else if (channels == 1 && factor == 1)
        {
            for (; x + 16 <= count; x += 16)
            {
                Vector128<ushort> first = Vector128.Narrow(Vector128.Load(packed + x), Vector128.Load(packed + x + 4));
                Vector128<ushort> second = Vector128.Narrow(Vector128.Load(packed + x + 8), Vector128.Load(packed + x + 12));
                Vector128.Narrow(first, second).Store(destination + x);
            }
        }

        nint step = channels * factor;
        for (byte* pixel = destination + x * step; x < count; x++, pixel += step)
        {
            uint value = packed[x];
            if (channels >= 2)
            {
                Unsafe.WriteUnaligned(pixel, (ushort)value);
            }

            if (channels == 4)
            {
                Unsafe.WriteUnaligned(pixel, value);
            }
            else
            {
                pixel[channels - 1] = (byte)(value >> (8 * (channels - 1)));
            }
        }
    }

    [MethodImpl(HotLoop)]
    private static void WriteWords(float* row, ushort* destination, int count, int step)
    {
        for (nint x = 0; x < count; x++)
        {
            destination[x * step] = (ushort)(Math.Clamp(row[x], 0, 255) * 257.0 + 0.5);
        }
    }
}
