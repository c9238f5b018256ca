def main() -> int:
    total, i = 0, 0
    while i < 10000000:
        total = (total + i * 3) % 1000003
        i = i + 1
    return total


print(main())
