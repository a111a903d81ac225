using System.Numerics;

namespace ImageFilters;

/// <summary>The Fourier transform of a <see cref="Plane"/>, in the layout that <see cref="Fourier"/> describes.</summary>
internal readonly struct Spectrum(Plane real, Plane imaginary)
{
    public readonly Plane Real = real, Imaginary = imaginary;

    public int Length => Real.Length;

    public ComplexVector this[nint at]
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Real[at], Imaginary[at]);
        [MethodImpl(AggressiveInlining)]
        set
        {
            Real[at] = value.Real;
            Imaginary[at] = value.Imaginary;
        }
    }

    /// <summary>Convolves its plane with another's.</summary>
    [MethodImpl(HotLoop)]
    public void Multiply(Spectrum other)
    {
        Spectrum own = this;
        for (nint at = 0, end = Length; at < end; at += Plane.Step)
        {
            own[at] *= other[at];
        }
    }
}

[method: MethodImpl(AggressiveInlining)]
internal readonly struct ComplexVector(Vector<float> real, Vector<float> imaginary)
{
    public readonly Vector<float> Real = real, Imaginary = imaginary;

    /// <summary>The squared magnitude.</summary>
    public Vector<float> Power
    {
        [MethodImpl(AggressiveInlining)]
        get => Real * Real + Imaginary * Imaginary;
    }

    public ComplexVector Conjugate
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Real, -Imaginary);
    }

    [MethodImpl(AggressiveInlining)]
    public static ComplexVector operator +(ComplexVector left, ComplexVector right) =>
        new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexVector operator -(ComplexVector left, ComplexVector right) =>
        new(left.Real - right.Real, left.Imaginary - right.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexVector operator *(ComplexVector left, Vector<float> factor) => new(left.Real * factor, left.Imaginary * factor);

    [MethodImpl(AggressiveInlining)]
    public static ComplexVector operator *(ComplexVector left, ComplexVector right) =>
        new(left.Real * right.Real - left.Imaginary * right.Imaginary, left.Real * right.Imaginary + left.Imaginary * right.Real);
}
