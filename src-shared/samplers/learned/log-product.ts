/** The log of a product of many positive factors, which costs far less than the sum of their logs. */
import { log } from '../../numerics/elementary';

export class LogProduct {
  private logOfEarlier = 0;
  private product = 1;

  multiply(factor: number): void {
    this.product *= factor;
    if (this.product > 1e-100 && this.product < 1e100) return;
    this.logOfEarlier += log(this.product);
    this.product = 1;
  }

  get value(): number {
    return this.logOfEarlier + log(this.product);
  }
}
