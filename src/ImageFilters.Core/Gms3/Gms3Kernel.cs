namespace ImageFilters;

/// <summary>
/// S = the mean of the centre's component, weighted by exp(-|F - F0| / (2 alpha^2)); v = the mean of F - S outside the component.
/// GMS3 gives S - lambda v, and NGMS3 S - lambda v/|v|.
/// </summary>
internal sealed unsafe class Gms3Kernel(double alpha, double lambda, double threshold, bool normalized) : FilterKernel
{
    private const float ShortestDirection = 0.001f;

    protected override int Reach => 1;

    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        LocalGraph graph = LocalGraph.Build<V>(tile, source, threshold, around, alpha);
        Neighbour* neighbours = stackalloc Neighbour[LocalGraph.Nodes - 1];
        for (int pair = 0; pair < LocalGraph.Centre; pair++)
        {
            // A pixel's weight for the neighbour behind it is that neighbour's weight for the pixel ahead.
            int behind = pair, ahead = LocalGraph.Nodes - 1 - pair;
            float* weights = graph.Weights(ahead);
            neighbours[2 * pair] = new(graph.OffsetOf(behind), weights + graph.OffsetOf(behind), graph.Connected(behind));
            neighbours[2 * pair + 1] = new(graph.OffsetOf(ahead), weights, graph.Connected(ahead));
        }

        Planes result = tile.NewPlanes(source.Count);
        Combine<V>(source, neighbours, graph.Whole, result, tile.Cover(around));
        return result;
    }

    [MethodImpl(HotLoop)]
    private void Combine<V>(Planes source, Neighbour* neighbours, BitPlane whole, Planes result, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        V strength = (float)lambda;
        for (nint i = range.Start; i < range.End; i += V.Count)
        {
            // Sums are of differences from the centre, which keeps flat areas exact.
            var centre = Colour<V>.Load(source, i);
            Colour<V> inside = default, outside = default;
            V insideWeight = 1f, outsideCount = 0f;
            if (whole.AreAllSet<V>(i))
            {
                // As in most of a picture, there is nothing to sharpen away from.
                for (Neighbour* pair = neighbours; pair < neighbours + LocalGraph.Nodes - 1; pair += 2)
                {
                    V behind = V.Load(pair[0].Weights + i), ahead = V.Load(pair[1].Weights + i);
                    inside = Colour<V>.MultiplyAdd(behind, Colour<V>.Load(source, i + pair[0].Offset) - centre, inside);
                    inside = Colour<V>.MultiplyAdd(ahead, Colour<V>.Load(source, i + pair[1].Offset) - centre, inside);
                    insideWeight = insideWeight + behind + ahead;
                }

                (centre + 1f / insideWeight * inside).Store(result, i);
                continue;
            }

            for (Neighbour* neighbour = neighbours; neighbour < neighbours + LocalGraph.Nodes - 1; neighbour++)
            {
                Colour<V> difference = Colour<V>.Load(source, i + neighbour->Offset) - centre;
                V connected = neighbour->Connected.Mask<V>(i);
                V weight = V.Load(neighbour->Weights + i) & connected;
                V apart = V.Select(connected, 0f, 1f);
                inside = Colour<V>.MultiplyAdd(weight, difference, inside);
                insideWeight += weight;
                outside = Colour<V>.MultiplyAdd(apart, difference, outside);
                outsideCount += apart;
            }

            Colour<V> smooth = 1f / insideWeight * inside;
            Colour<V> direction = 1f / V.Max(outsideCount, 1f) * outside - smooth;
            V step = strength & (outsideCount > 0f);
            if (normalized)
            {
                V length = V.Sqrt(direction.SquaredLength());
                step = (step / length) & (length >= ShortestDirection);
            }

            (centre + smooth - step * direction).Store(result, i);
        }
    }

    private readonly struct Neighbour(nint offset, float* weights, BitPlane connected)
    {
        public readonly nint Offset = offset;
        public readonly float* Weights = weights;
        public readonly BitPlane Connected = connected;
    }
}
