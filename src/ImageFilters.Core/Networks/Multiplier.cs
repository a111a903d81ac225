using System.Runtime.Intrinsics.X86;

namespace ImageFilters;

/// <summary>A U-Net layer's weights in so many equal parts, as floats or as integers: whichever this processor multiplies faster.</summary>
internal sealed unsafe class Multiplier(Matrix weights, int parts = 1)
{
    private readonly Matrix? floats = UsesIntegers ? null : weights;
    private readonly IntegerMatrix? integers = UsesIntegers ? new(weights, parts) : null;

    public static bool UsesIntegers => Avx2.IsSupported && !Lanes.AreWide;

    /// <summary>As <see cref="MatrixProduct.MultiplyEach"/>. A row of inputs is padded with zeros to whole vectors.</summary>
    public void Apply<V>(in Strided inputs, int rows, Matrix? biases, in Strided starts, in Strided results, nint plane = 0)
        where V : unmanaged, ILanes<V>
    {
        float* bias = biases is null ? null : biases.First;
        if (integers is not null)
        {
            IntegerProduct.MultiplyEach(inputs, rows, integers, bias, starts, results, parts, plane);
        }
        else
        {
            MatrixProduct.MultiplyEach<V>(inputs, rows, floats!, bias, starts, results, parts, plane);
        }
    }
}
