using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>
/// NEDI (Li and Orchard 2001): a new pixel takes its four neighbours with the weights that best predict the known pixels around it.
/// </summary>
internal sealed unsafe class NediRule : DoublingRule
{
    /// <summary>The mean serves within four source pixels of the border, and where the neighbours' sample variance is below 8.</summary>
    private const int Border = 8, LeastVariance = 8;

    public override int Reach => 10;

    [MethodImpl(HotLoop)]
    public override void Fill(in Tile tile, float* plane, DoublingPass pass)
    {
        Vector256<double>* neighbours = NeighbourFit.Neighbours(tile, plane, pass, 0);
        int side = 7 - pass.Number;
        Span<nint> window = stackalloc nint[side * side];
        for (int i = 0; i < window.Length; i++)
        {
            window[i] = pass.Lattice(i / side - 2, i % side - 2);
        }

        for (int y = 0; y < tile.Height; y++)
        {
            bool isInnerRow = tile.Top + y >= Border && tile.Top + y < tile.ImageHeight - Border;
            for (int x = pass.FirstColumn(y) ?? tile.Width; x < tile.Width; x += 2)
            {
                int at = tile.Offset(x, y);
                Vector256<double> known = NeighbourFit.Around(plane + at, pass.A, pass.B);
                double mean = Vector256.Sum(known) / 4;
                bool isInner = isInnerRow && tile.Left + x >= Border && tile.Left + x < tile.ImageWidth - Border;
                bool isFitted = isInner && Vector256.Dot(known, known) - 4 * mean * mean >= 3 * LeastVariance;
                double fitted = isFitted ? Predict(plane + at, neighbours + at, window, known) : mean;
                plane[at] = (float)(fitted is >= 0 and <= 255 ? fitted : mean);
            }
        }

        tile.Scratch.Used--;
    }

    /// <summary>NaN where the fit is singular.</summary>
    [MethodImpl(HotLoop)]
    private static double Predict(float* values, Vector256<double>* neighbours, ReadOnlySpan<nint> window, Vector256<double> known)
    {
        NeighbourFit fit = default;
        foreach (nint offset in window)
        {
            fit.Add(neighbours + offset, values[offset]);
        }

        (Vector256<double> weights, _, bool isSingular) = fit.Solve();
        return isSingular ? double.NaN : Vector256.Dot(weights, known);
    }
}
