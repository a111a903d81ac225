using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>
/// Least squares for the weights u that predict a known pixel from its four neighbours c at twice the distance: u = (C'C)^-1 C'y.
/// Neighbouring pixels are nearly equal, so this needs double precision.
/// </summary>
internal unsafe struct NeighbourFit
{
    private Vector256<double> row0, row1, row2, row3, products;
    private double squares;

    public int Count { get; private set; }

    /// <summary>Each position's c, plus an offset, in a plane of vectors.</summary>
    [MethodImpl(HotLoop)]
    public static Vector256<double>* Neighbours(in Tile tile, float* plane, DoublingPass pass, double offset)
    {
        Vector256<double>* neighbours = tile.Scratch.Take<Vector256<double>>(tile.PlaneLength) + tile.Lead;
        int around = tile.Margin - 2;
        for (int y = -around; y < tile.Height + around; y++)
        {
            bool hasKnownPixels = pass.Number == 1 || (y & 1) == 0;
            for (int x = -around + ((around + y) & 1), at = tile.Offset(x, y); hasKnownPixels && x < tile.Width + around; x += 2, at += 2)
            {
                neighbours[at] = Around(plane + at, 2 * pass.A, 2 * pass.B) + Vector256.Create(offset);
            }
        }

        return neighbours;
    }

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Around(float* at, nint a, nint b) => Vector256.Create(at[a], at[-a], at[b], (double)at[-b]);

    [MethodImpl(AggressiveInlining)]
    public void Add(Vector256<double>* neighbours, double value)
    {
        Vector256<double> c = *neighbours;
        double* each = (double*)neighbours;
        row0 += c * each[0];
        row1 += c * each[1];
        row2 += c * each[2];
        row3 += c * each[3];
        products += c * value;
        squares += value * value;
        Count++;
    }

    /// <summary>
    /// Gaussian elimination, with a ridge so small that it matters only where C'C is singular, and there gives the solution of least norm.
    /// The residual is the mean squared one.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly (Vector256<double> Weights, double Residual, bool IsSingular) Solve()
    {
        double ridge = 1e-12 * (row0[0] + row1[1] + row2[2] + row3[3]) + 1e-30;
        double pivot0 = row0[0] + ridge;
        Vector256<double> factor0 = row0 / pivot0, r1 = row1 - factor0 * row0[1], r2 = row2 - factor0 * row0[2];
        Vector256<double> r3 = row3 - factor0 * row0[3], b1 = products - factor0 * products[0];
        double pivot1 = r1[1] + ridge;
        Vector256<double> factor1 = r1 / pivot1, s2 = r2 - factor1 * r1[2], s3 = r3 - factor1 * r1[3], b2 = b1 - factor1 * b1[1];
        double pivot2 = s2[2] + ridge, factor2 = s2[3] / pivot2, pivot3 = s3[3] - factor2 * s2[3] + ridge;

        double u3 = (b2[3] - factor2 * b2[2]) / pivot3;
        double u2 = b2[2] / pivot2 - factor2 * u3;
        double u1 = b1[1] / pivot1 - factor1[2] * u2 - factor1[3] * u3;
        var weights = Vector256.Create(products[0] / pivot0 - factor0[1] * u1 - factor0[2] * u2 - factor0[3] * u3, u1, u2, u3);
        double residual = squares - Vector256.Dot(weights, products + ridge * weights);
        return (weights, residual / Count, pivot0 < 100 * ridge || pivot1 < 100 * ridge || pivot2 < 100 * ridge || pivot3 < 100 * ridge);
    }
}
