namespace NanoMote.Il.Dialect;

/// <summary>The rules of the mote dialect. docs/dialect.md gives the reason for each.</summary>
internal enum Rule
{
    FloatingPoint,
    IntegerType,
    UnsignedOperation,
    ByteOperand,
    LongLiteral,
    CheckedArithmetic,
    Generic,
    Struct,
    MultiDimensionalArray,
    Pointer,
    DefaultInterfaceMethod,
    Delegate,
    Boxing,
    StaticInitialiser,
    MutableStatic,
    Allocation,
    Exception,
    LibraryCall,
    TrackerState,
    SizeLimit,
}
