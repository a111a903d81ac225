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

    private const int Right = 0, BelowLeft = 3;

    private readonly Tile tile;
    private readonly BitPlane* links;
    private readonly BitPlane* connected;
    private readonly float** adjacent;

    private LocalGraph(in Tile tile)
    {
        this.tile = tile;
        links = tile.Scratch.Take<BitPlane>(Offsets + Nodes);
        connected = links + Offsets;
        for (int i = 0; i < Offsets + Nodes; i++)
        {
            links[i] = new BitPlane(tile);
        }

        adjacent = (float**)tile.Scratch.Take<nint>(Centre);
        for (int i = 0; i < Centre; i++)
        {
            adjacent[i] = tile.NewPlane();
        }
    }

    /// <summary>The papers' regression of the best threshold on the noise.</summary>
    public static double ThresholdFor(double sigma) => 4.59 * sigma + 11.16;

    /// <summary>Builds the graphs of the tile's windows and of those up to <paramref name="around"/> pixels beyond it.</summary>
    public static LocalGraph Build<V>(in Tile tile, Planes source, double threshold, int around)
        where V : unmanaged, ILanes<V>
    {
        var graph = new LocalGraph(tile);
        ReadOnlySpan<int> order = [Right, BelowLeft, BelowLeft + 1, BelowLeft + 2, 1, 2, 6, 7, 8, 9, 10, 11];
        for (int first = 0; first < Offsets; first += 4)
        {
            graph.Link<V>(source, order.Slice(first, 4), (float)(threshold * threshold), around + 1, first == 0 ? graph.adjacent : null);
        }

        graph.Connect(around);
        return graph;
    }

    /// <summary>A plane of the squared distances from each pixel to one of the four nodes after the centre. The caller may overwrite it.</summary>
    public float* SquaredDistances(int node) => adjacent[node - Centre - 1];

    /// <summary>Where a node lies, from its window's centre.</summary>
    public int OffsetOf(int node) => tile.Offset(node % 3 - 1, node / 3 - 1);

    /// <summary>The windows in which a node is linked to the centre through any chain.</summary>
    public BitPlane Connected(int node) => connected[node];

    /// <summary>A plane with the number of links within each window's central component.</summary>
    [MethodImpl(HotLoop)]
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
                    Vector<ulong> carry = Links(from, to).Words(word, OffsetOf(from)) & connected[from].Words(word, 0);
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

    /// <summary>The links between two nodes, at the place of <paramref name="from"/>, which is the earlier.</summary>
    [MethodImpl(AggressiveInlining)]
    private BitPlane Links(int from, int to) => links[(to / 3 - from / 3) * 5 + to % 3 - from % 3 - 1];

    /// <summary>Offset number 5 dy + dx - 1, as a distance in the plane.</summary>
    private int ForwardOffset(int index) => tile.Offset((index + 3) % 5 - 2, (index + 3) / 5);

    /// <summary>Four offsets at a time share the load of the pixel itself.</summary>
    [MethodImpl(HotLoop)]
    private void Link<V>(Planes source, ReadOnlySpan<int> four, float squaredThreshold, int around, float** distances)
        where V : unmanaged, ILanes<V>
    {
        (int start, int end) = tile.Cover(around);
        (nint first, nint second, nint third, nint fourth) = (ForwardOffset(four[0]), ForwardOffset(four[1]), ForwardOffset(four[2]), ForwardOffset(four[3]));
        (BitPlane firstLinks, BitPlane secondLinks, BitPlane thirdLinks, BitPlane fourthLinks) = (links[four[0]], links[four[1]], links[four[2]], links[four[3]]);
        V limit = squaredThreshold;
        for (nint i = start; i < end; i += V.Count)
        {
            var pixel = Colour<V>.Load(source, i);
            V toFirst = (Colour<V>.Load(source, i + first) - pixel).SquaredLength(), toSecond = (Colour<V>.Load(source, i + second) - pixel).SquaredLength();
            V toThird = (Colour<V>.Load(source, i + third) - pixel).SquaredLength(), toFourth = (Colour<V>.Load(source, i + fourth) - pixel).SquaredLength();
            firstLinks.SetMask(i, toFirst < limit);
            secondLinks.SetMask(i, toSecond < limit);
            thirdLinks.SetMask(i, toThird < limit);
            fourthLinks.SetMask(i, toFourth < limit);
            if (distances is not null)
            {
                toFirst.Store(distances[0] + i);
                toSecond.Store(distances[1] + i);
                toThird.Store(distances[2] + i);
                toFourth.Store(distances[3] + i);
            }
        }
    }

    /// <summary>
    /// Takes the nodes out one by one, linking the neighbours of each to one another, until only the centre is left. Put back in reverse,
    /// a node is connected if it has a link to a connected one. Nodes are counted from the centre here, so that it is the one that stays.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void Connect(int around)
    {
        BitPlane* pairs = stackalloc BitPlane[Pairs];
        int* offsets = stackalloc int[Pairs];
        for (int later = 1, pair = 0; later < Nodes; later++)
        {
            for (int earlier = 0; earlier < later; earlier++, pair++)
            {
                (int first, int second) = ((Centre + earlier) % Nodes, (Centre + later) % Nodes);
                pairs[pair] = Links(Math.Min(first, second), Math.Max(first, second));
                offsets[pair] = OffsetOf(Math.Min(first, second));
            }
        }

        Vector<ulong>* linked = stackalloc Vector<ulong>[Pairs], reached = stackalloc Vector<ulong>[Nodes];
        reached[0] = Vector<ulong>.AllBitsSet;
        (int start, int end) = tile.Cover(around);
        for (int word = start >> 6; word * BitPlane.WordBits < end; word += Vector<ulong>.Count)
        {
            for (int pair = 0; pair < Pairs; pair++)
            {
                linked[pair] = pairs[pair].Words(word, offsets[pair]);
            }

            // Each node's links to the earlier ones lie together, and the nodes one after another.
            Vector<ulong>* own = linked + Pairs;
            for (int node = Nodes - 1; node > 0; node--)
            {
                own -= node;
                Vector<ulong>* link = linked;
                for (nint later = 1; later < node; later++)
                {
                    Vector<ulong> through = own[later];
                    for (nint earlier = 0; earlier < later; earlier++, link++)
                    {
                        *link |= own[earlier] & through;
                    }
                }
            }

            connected[Centre].SetWords(word, reached[0]);
            for (int node = 1; node < Nodes; node++)
            {
                Vector<ulong> isReached = default;
                for (nint earlier = 0; earlier < node; earlier++)
                {
                    isReached |= reached[earlier] & *own++;
                }

                connected[(Centre + node) % Nodes].SetWords(word, reached[node] = isReached);
            }
        }
    }
}
