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
        LocalGraph graph = LocalGraph.Build<V>(tile, source, threshold, around);
        Neighbour* neighbours = stackalloc Neighbour[LocalGraph.Nodes - 1];
        for (int pair = 0; pair < LocalGraph.Centre; pair++)
        {
            // A pixel's weight for the neighbour behind it is that neighbour's weight for the pixel ahead.
            int behind = pair, ahead = LocalGraph.Nodes - 1 - pair;
            float* weights = Weigh<V>(graph.SquaredDistances(ahead), tile.Cover(around + 1));
            neighbours[2 * pair] = new(graph.OffsetOf(behind), weights + graph.OffsetOf(behind), graph.Connected(behind));
            neighbours[2 * pair + 1] = new(graph.OffsetOf(ahead), weights, graph.Connected(ahead));
        }

        Planes result = tile.NewPlanes(source.Count);
        Combine<V>(source, neighbours, result, tile.Cover(around));
        return result;
    }

    /// <summary>Turns a plane of squared distances into weights.</summary>
    [MethodImpl(HotLoop)]
    private float* Weigh<V>(float* plane, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        V decay = (float)(-Lanes.Log2E / (2 * alpha * alpha));
        for (nint i = range.Start; i < range.End; i += V.Count)
        {
            Lanes.Exp2(decay * V.Sqrt(V.Load(plane + i))).Store(plane + i);
        }

        return plane;
    }

    [MethodImpl(HotLoop)]
    private void Combine<V>(Planes source, Neighbour* neighbours, Planes result, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        V strength = (float)lambda;
        for (nint i = range.Start; i < range.End; i += V.Count)
        {
            // Sums are of differences from the centre, which keeps flat areas exact.
            var centre = Colour<V>.Load(source, i);
            Colour<V> inside = default, outside = default;
            V insideWeight = 1f, outsideCount = 0f;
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
