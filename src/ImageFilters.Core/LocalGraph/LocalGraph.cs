using System.Numerics;

namespace ImageFilters;

/// <summary>
/// The graph of every 3x3 window of a tile. Its nine pixels are nodes, numbered in row order, and any two are linked if their RGB distance
/// is below a threshold. Neighbouring windows share their pairs: 12 offsets a pixel cover all 36.
/// </summary>
internal readonly unsafe struct LocalGraph
{
    public const int Nodes = 9;
    public const int Centre = 4;
    public const int Pairs = 36;

    /// <summary>The offsets that point forwards in row order, within two pixels.</summary>
    private const int Offsets = 12;

    private readonly Tile tile;
    private readonly BitPlane* links;
    private readonly BitPlane* connected;

    private LocalGraph(in Tile tile)
    {
        this.tile = tile;
        links = tile.Scratch.Take<BitPlane>(Offsets + Nodes);
        connected = links + Offsets;
        for (int i = 0; i < Offsets + Nodes; i++)
        {
            links[i] = new BitPlane(tile);
        }
    }

    /// <summary>The papers' regression of the best threshold on the noise.</summary>
    public static double ThresholdFor(double sigma) => 4.59 * sigma + 11.16;

    /// <summary>Builds the graphs of the tile's windows and of those up to <paramref name="around"/> pixels beyond it.</summary>
    public static LocalGraph Build<V>(in Tile tile, Planes source, double threshold, int around)
        where V : unmanaged, ILanes<V>
    {
        var graph = new LocalGraph(tile);
        for (int index = 0; index < Offsets; index += 4)
        {
            graph.Link<V>(source, index, (float)(threshold * threshold), around + 1);
        }

        graph.Connect(around);
        return graph;
    }

    /// <summary>Where a node lies, from its window's centre.</summary>
    public int OffsetOf(int node) => tile.Offset(node % 3 - 1, node / 3 - 1);

    /// <summary>The windows in which a node is linked to the centre through any chain.</summary>
    public BitPlane Connected(int node) => connected[node];

    /// <summary>A plane with the number of links within each window's central component.</summary>
    [MethodImpl(AggressiveOptimization)]
    public float* CountLinks<V>(int around)
        where V : unmanaged, ILanes<V>
    {
        // The count is kept in binary, a bit plane a digit, and each link ripples through it as a carry.
        const int Digits = 6;
        BitPlane* digits = stackalloc BitPlane[Digits];
        for (int digit = 0; digit < Digits; digit++)
        {
            digits[digit] = new BitPlane(tile);
        }

        (int start, int end) = tile.Cover(around);
        Span<Vector<ulong>> count = stackalloc Vector<ulong>[Digits];
        for (int word = start >> 6; word * BitPlane.WordBits < end; word += Vector<ulong>.Count)
        {
            count.Clear();
            for (int from = 0; from < Nodes; from++)
            {
                for (int to = from + 1; to < Nodes; to++)
                {
                    Vector<ulong> carry = Linked(word, from, to) & connected[from].Words(word, 0);
                    for (int digit = 0; digit < Digits; digit++)
                    {
                        (count[digit], carry) = (count[digit] ^ carry, count[digit] & carry);
                    }
                }
            }

            for (int digit = 0; digit < Digits; digit++)
            {
                digits[digit].SetWords(word, count[digit]);
            }
        }

        float* counts = tile.NewPlane();
        for (nint i = start; i < end; i += V.Count)
        {
            V number = 0f;
            for (int digit = Digits - 1; digit >= 0; digit--)
            {
                number += number + (digits[digit].Mask<V>(i) & 1f);
            }

            number.Store(counts + i);
        }

        return counts;
    }

    /// <summary>The links between two nodes of the windows of a word; <paramref name="from"/> is the earlier node.</summary>
    [MethodImpl(AggressiveInlining)]
    private Vector<ulong> Linked(int word, int from, int to) => links[(to / 3 - from / 3) * 5 + to % 3 - from % 3 - 1].Words(word, OffsetOf(from));

    /// <summary>Offset number 5 dy + dx - 1, as a distance in the plane.</summary>
    private int ForwardOffset(int index) => tile.Offset((index + 3) % 5 - 2, (index + 3) / 5);

    /// <summary>Four offsets at a time share the load of the pixel itself.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Link<V>(Planes source, int index, float squaredThreshold, int around)
        where V : unmanaged, ILanes<V>
    {
        (int start, int end) = tile.Cover(around);
        (nint first, nint second, nint third, nint fourth) = (ForwardOffset(index), ForwardOffset(index + 1), ForwardOffset(index + 2), ForwardOffset(index + 3));
        BitPlane* planes = links + index;
        V limit = squaredThreshold;
        for (nint i = start; i < end; i += V.Count)
        {
            var pixel = Colour<V>.Load(source, i);
            planes[0].SetMask(i, (Colour<V>.Load(source, i + first) - pixel).SquaredLength() < limit);
            planes[1].SetMask(i, (Colour<V>.Load(source, i + second) - pixel).SquaredLength() < limit);
            planes[2].SetMask(i, (Colour<V>.Load(source, i + third) - pixel).SquaredLength() < limit);
            planes[3].SetMask(i, (Colour<V>.Load(source, i + fourth) - pixel).SquaredLength() < limit);
        }
    }

    /// <summary>Spreads from the centre along the links until nothing more is reached.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Connect(int around)
    {
        (int start, int end) = tile.Cover(around);
        Vector<ulong>* linked = stackalloc Vector<ulong>[Nodes * Nodes];
        Vector<ulong>* reached = stackalloc Vector<ulong>[Nodes];
        for (int word = start >> 6; word * BitPlane.WordBits < end; word += Vector<ulong>.Count)
        {
            for (int from = 0; from < Nodes; from++)
            {
                linked[from * Nodes + from] = Vector<ulong>.AllBitsSet;
                for (int to = from + 1; to < Nodes; to++)
                {
                    linked[from * Nodes + to] = linked[to * Nodes + from] = Linked(word, from, to);
                }
            }

            for (int node = 0; node < Nodes; node++)
            {
                reached[node] = linked[Centre * Nodes + node];
            }

            Vector<ulong> grown;
            do
            {
                grown = default;
                for (int node = 0; node < Nodes; node++)
                {
                    Vector<ulong> now = default;
                    for (int other = 0; other < Nodes; other++)
                    {
                        now |= reached[other] & linked[node * Nodes + other];
                    }

                    grown |= now ^ reached[node];
                    reached[node] = now;
                }
            }
            while (grown != Vector<ulong>.Zero);

            for (int node = 0; node < Nodes; node++)
            {
                connected[node].SetWords(word, reached[node]);
            }
        }
    }
}
