using System.Numerics;

namespace ImageFilters;

/// <summary>
/// Finds the 8x8 blocks nearest to a reference block, by their mean squared difference. The lanes try neighbouring columns at once.
/// </summary>
/// <remarks>It looks no further than <c>around</c> pixels beyond the tile.</remarks>
internal readonly unsafe struct BlockMatcher(in Tile tile, float* plane, float maxDistance, int groupSize, int around)
{
    public const int MaxGroup = 32;

    /// <summary>31 columns fill two of the widest vectors.</summary>
    public const int Radius = 15;

    private const int RowRadius = 12;

    private readonly Tile tile = tile;

    /// <summary>
    /// Writes the blocks' plane offsets, nearest first and the reference before all, and gives their number: a power of two.
    /// </summary>
    [MethodImpl(HotLoop)]
    public int Match<V>(int x, int y, int* group)
        where V : unmanaged, ILanes<V>
    {
        float* distances = stackalloc float[MaxGroup], found = stackalloc float[2 * Lanes.MaxCount];
        int reference = tile.Offset(x, y), count = 1;
        (group[0], distances[0]) = (reference, -1);
        float limit = maxDistance * Dct.Area;

        // Blocks stay within the picture, since a mirrored block would bring the same noise twice.
        (int firstX, int endX) = tile.ColumnsInImage();
        (int firstY, int endY) = tile.RowsInImage();
        firstX = Math.Max(Math.Max(firstX, -around), x - Radius);
        endX = Math.Min(Math.Min(endX, tile.Width + around) - Dct.Size, x + Radius) + 1;
        (firstY, endY) = (Math.Max(firstY, -around), Math.Min(endY, tile.Height + around));
        for (int turn = 0; turn <= 2 * RowRadius; turn++)
        {
            // Near rows first: they hold the best matches, which lowers the limit early.
            int row = y + ((turn & 1) == 0 ? turn / 2 : -(turn + 1) / 2);
            for (int column = firstX; column < endX && row >= firstY && row + Dct.Size <= endY; column += 2 * V.Count)
            {
                int candidate = tile.Offset(column, row);
                uint inRange = (uint)((1L << Math.Min(endX - column, 2 * V.Count)) - 1);
                uint near = Compare<V>(plane + reference, plane + candidate, tile.Stride, limit, found) & inRange;
                for (; near != 0; near &= near - 1)
                {
                    int lane = BitOperations.TrailingZeroCount(near);
                    if (found[lane] < limit && candidate + lane != reference)
                    {
                        int rank = Math.Min(count, groupSize - 1);
                        for (; distances[rank - 1] > found[lane]; rank--)
                        {
                            (distances[rank], group[rank]) = (distances[rank - 1], group[rank - 1]);
                        }

                        (distances[rank], group[rank]) = (found[lane], candidate + lane);
                        count = Math.Min(count + 1, groupSize);
                        limit = count == groupSize ? distances[groupSize - 1] : limit;
                    }
                }
            }
        }

        return 1 << BitOperations.Log2((uint)count);
    }

    /// <summary>The summed squared differences to two vectors of blocks, and as bits which of them are below the limit.</summary>
    [MethodImpl(HotLoop)]
    private static uint Compare<V>(float* reference, float* candidates, nint stride, float limit, float* distances)
        where V : unmanaged, ILanes<V>
    {
        V left = 0f, right = 0f;
        for (int y = 0; y < Dct.Size; y++, reference += stride, candidates += stride)
        {
            if (y == Dct.Size / 2 && (V.Min(left, right) < limit).ToBits() == 0)
            {
                return 0;
            }

            for (nint x = 0; x < Dct.Size; x += 2)
            {
                V even = reference[x], odd = reference[x + 1];
                left += Lanes.Square(V.Load(candidates + x) - even) + Lanes.Square(V.Load(candidates + x + 1) - odd);
                right += Lanes.Square(V.Load(candidates + x + V.Count) - even) + Lanes.Square(V.Load(candidates + x + V.Count + 1) - odd);
            }
        }

        left.Store(distances);
        right.Store(distances + V.Count);
        return (left < limit).ToBits() | ((right < limit).ToBits() << V.Count);
    }
}
