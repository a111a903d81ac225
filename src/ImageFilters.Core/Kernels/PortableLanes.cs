using System.Numerics;
using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>The runtime's own vector width: AVX2, SSE or NEON.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct PortableLanes(Vector<float> lanes) : ILanes<PortableLanes>
{
    private readonly Vector<float> lanes = lanes;

    public static int Count => Vector<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator PortableLanes(float value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator +(PortableLanes left, PortableLanes right) => new(left.lanes + right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes left, PortableLanes right) => new(left.lanes - right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator *(PortableLanes left, PortableLanes right) => new(left.lanes * right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator /(PortableLanes left, PortableLanes right) => new(left.lanes / right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator &(PortableLanes left, PortableLanes right) => new(left.lanes & right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator |(PortableLanes left, PortableLanes right) => new(left.lanes | right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes value) => new(-value.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator <(PortableLanes left, PortableLanes right) => new(Vector.LessThan<float>(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator >(PortableLanes left, PortableLanes right) =>
        new(Vector.GreaterThan<float>(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator <=(PortableLanes left, PortableLanes right) =>
        new(Vector.LessThanOrEqual<float>(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator >=(PortableLanes left, PortableLanes right) =>
        new(Vector.GreaterThanOrEqual<float>(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Load(float* source) => new(Vector.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes MultiplyAdd(PortableLanes left, PortableLanes right, PortableLanes addend) =>
        new(Vector.MultiplyAddEstimate(left.lanes, right.lanes, addend.lanes));

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref PortableLanes sum, PortableLanes left, PortableLanes right) =>
        Unsafe.AsRef(in sum.lanes) = Vector.MultiplyAddEstimate(left.lanes, right.lanes, sum.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Min(PortableLanes left, PortableLanes right) => new(Vector.MinNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Max(PortableLanes left, PortableLanes right) => new(Vector.MaxNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Abs(PortableLanes value) => new(Vector.Abs(value.lanes));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Sqrt(PortableLanes value) => new(Vector.SquareRoot(value.lanes));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Floor(PortableLanes value) => new(Vector.Floor(value.lanes));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Select(PortableLanes mask, PortableLanes whereSet, PortableLanes elsewhere) =>
        new(Vector.ConditionalSelect(mask.lanes, whereSet.lanes, elsewhere.lanes));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes ShiftBitsLeft(PortableLanes value, int count) => new(value.lanes << count);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes BitsAsNumber(PortableLanes value) => new(Vector.ConvertToSingle(value.lanes.As<float, int>()));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes NumberAsBits(PortableLanes value) => new(Vector.ConvertToInt32Native(value.lanes).As<int, float>());

    [MethodImpl(AggressiveInlining)]
    public static uint BitsBelow(PortableLanes value, PortableLanes limit) => (value < limit).ToBits();

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes FromBits(uint bits)
    {
        Vector<uint> laneBits = Vector.Create<uint>([1u, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768]);
        return new((~Vector.Equals(Vector.Create(bits) & laneBits, Vector<uint>.Zero)).As<uint, float>());
    }

    [MethodImpl(AggressiveInlining)]
    public uint ToBits() => Count switch
    {
        4 => lanes.AsVector128().ExtractMostSignificantBits(),
        8 => lanes.AsVector256().ExtractMostSignificantBits(),
        _ => (uint)lanes.AsVector512().ExtractMostSignificantBits(),
    };

    [MethodImpl(AggressiveInlining)]
    public float Sum() => Vector.Sum(lanes);

    [MethodImpl(AggressiveInlining)]
    public void Store(float* destination) => lanes.Store(destination);
}
